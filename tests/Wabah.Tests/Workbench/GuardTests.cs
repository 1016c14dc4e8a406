using System.Net;
using Wabah.Diagnostics;
using Wabah.Workbench;

namespace Wabah.Tests.Workbench;

/// <summary>Only its own user can reach the workbench, and it reads and writes only inside its folder.</summary>
public sealed class GuardTests : IDisposable
{
    private readonly Sandbox inside = new();
    private readonly Sandbox outside = new();

    private StudyFolder Folder => new(inside.Folder);

    public void Dispose()
    {
        inside.Dispose();
        outside.Dispose();
    }

    [Fact]
    public async Task A_token_works_once_and_only_from_the_pages_own_address()
    {
        await using var server = await WorkbenchServer.StartAsync(Folder, 0, null);
        var address = server.Guard.Address(server.Port);
        var home = $"http://127.0.0.1:{server.Port}";
        using var owner = new HttpClient(new HttpClientHandler { UseProxy = false });
        using var stranger = new HttpClient(new HttpClientHandler { UseProxy = false });
        Assert.Equal(HttpStatusCode.Forbidden, await Get(owner, home));
        Assert.Equal(HttpStatusCode.Forbidden, await Get(owner, address, ("Host", $"example.invalid:{server.Port}")));
        Assert.Equal(HttpStatusCode.OK, await Get(owner, address));
        Assert.Equal(HttpStatusCode.OK, await Get(owner, home + "/assets/workbench.js", ("Origin", home)));

        (string Name, string Value)[] foreignHeaders =
        [
            ("Host", "example.invalid"),
            ("Origin", "http://example.invalid"),
            ("Origin", "null"),
            ("Origin", "http://127.0.0.1:1"),
        ];
        foreach (var header in foreignHeaders)
        {
            Assert.Equal(HttpStatusCode.Forbidden, await Get(owner, home, header));
        }

        Assert.Equal(HttpStatusCode.Forbidden, await Get(stranger, address));
        Assert.Equal(HttpStatusCode.Forbidden, await Get(stranger, home + "/_blazor"));
        Assert.Equal(HttpStatusCode.OK, await Get(stranger, server.Guard.Address(server.Port)));
    }

    [Fact]
    public async Task A_busy_port_is_named()
    {
        await using var server = await WorkbenchServer.StartAsync(Folder, 0, null);
        var output = Sandbox.RunCommand("serve", inside.Folder, "--no-open", "--port", $"{server.Port}");
        Assert.Equal(1, output.ExitCode);
        Assert.Contains($"E006: port {server.Port} is in use", output.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{0}/cases.csv")]
    [InlineData("../{1}/cases.csv")]
    [InlineData("link.csv")]
    [InlineData("linked-folder/cases.csv")]
    public void A_data_line_cannot_leave_the_folder(string path)
    {
        File.CreateSymbolicLink(inside["link.csv"], outside.Write("cases.csv", "day,I\n0,1\n1,2\n"));
        Directory.CreateSymbolicLink(inside["linked-folder"], outside.Folder);
        var dataPath = string.Format(null, path, outside.Folder, Path.GetFileName(outside.Folder));
        var text = $"{Sir}observe I = \"I\"\ndata \"{dataPath}\"";

        // Without the workbench's folder, the same study loads.
        Assert.Single(Study.Parse(text, inside["a.wabah"]).Observations);
        var refusal = Assert.Throws<StudyException>(() =>
            Study.Parse(text, "a.wabah", new() { Folder = inside.Folder })
        );
        Assert.Contains("outside the folder", refusal.Diagnostics[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void No_name_or_link_makes_it_write_elsewhere_or_over_a_file()
    {
        var outsideFile = outside.Write("a.wabah", Sir);
        File.CreateSymbolicLink(inside["a.wabah"], outsideFile);
        File.CreateSymbolicLink(inside[".b.wabah.draft"], outsideFile);
        inside.Write("b.wabah", Sir);

        string[] names = ["a.wabah", "b.wabah", outsideFile];
        foreach (var name in names)
        {
            Assert.Throws<StudyException>(() => new StudyFile(Folder, name).Edit("new"));
        }

        Assert.Equal("a-2.wabah", Folder.Add(outsideFile, [1]));
        Assert.Equal("b-2.wabah", Folder.Add("../b.wabah", [1]));
        Assert.Equal(Sir, File.ReadAllText(outsideFile));
        Assert.Equal(Sir, File.ReadAllText(inside["b.wabah"]));
    }

    [Theory]
    [InlineData("")]
    [InlineData("solver rk4 step 0.001")]
    public async Task A_run_ends_when_its_time_is_up(string solver)
    {
        var study = Study.Parse($"x' = y\ny' = -x\nx(0) = 1\ntime 0 to 1000\n{solver}");
        var timeIsUp = new CancellationToken(canceled: true);

        var attempt = await BackgroundWork.Start(study.Simulate, TimeSpan.FromSeconds(10), timeIsUp);

        Assert.Null(attempt.Value);
        Assert.Equal(DiagnosticCode.LimitExceeded, Assert.Single(attempt.Errors).Code);
    }

    private static async Task<HttpStatusCode> Get(
        HttpClient client,
        string address,
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, address);
        foreach (var (name, value) in headers)
        {
            request.Headers.Add(name, value);
        }

        using var response = await client.SendAsync(request);
        return response.StatusCode;
    }
}
