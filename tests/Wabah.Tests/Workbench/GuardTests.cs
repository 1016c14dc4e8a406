using System.Net;
using Wabah.Diagnostics;
using Wabah.Workbench;

namespace Wabah.Tests.Workbench;

/// <summary>The workbench is its user's alone, and keeps to its folder.</summary>
public sealed class GuardTests : IDisposable
{
    private readonly Sandbox inside = new();
    private readonly Sandbox outside = new();

    private StudyFolder StudyFolder => new(inside.Folder);

    public void Dispose()
    {
        inside.Dispose();
        outside.Dispose();
    }

    [Fact]
    public async Task A_token_works_once_and_only_from_the_pages_own_address()
    {
        await using var workbenchServer = await WorkbenchServer.StartAsync(StudyFolder, 0, null);
        var address = workbenchServer.Guard.Address(workbenchServer.Port);
        var home = $"http://127.0.0.1:{workbenchServer.Port}";
        using var owner = new HttpClient(new HttpClientHandler { UseProxy = false });
        using var stranger = new HttpClient(new HttpClientHandler { UseProxy = false });
        Assert.Equal(HttpStatusCode.Forbidden, await Get(owner, home));
        Assert.Equal(
            HttpStatusCode.Forbidden,
            await Get(owner, address, ("Host", $"example.invalid:{workbenchServer.Port}"))
        );
        Assert.Equal(HttpStatusCode.OK, await Get(owner, address));
        Assert.Equal(HttpStatusCode.OK, await Get(owner, home + "/assets/workbench.js", ("Origin", home)));
        foreach (
            var header in new[]
            {
                ("Host", "example.invalid"),
                ("Origin", "http://example.invalid"),
                ("Origin", "null"),
                ("Origin", "http://127.0.0.1:1"),
            }
        )
        {
            Assert.Equal(HttpStatusCode.Forbidden, await Get(owner, home, header));
        }

        Assert.Equal(HttpStatusCode.Forbidden, await Get(stranger, address));
        Assert.Equal(HttpStatusCode.Forbidden, await Get(stranger, home + "/_blazor"));
        Assert.Equal(HttpStatusCode.OK, await Get(stranger, workbenchServer.Guard.Address(workbenchServer.Port)));
    }

    [Fact]
    public async Task A_busy_port_is_named()
    {
        await using var workbenchServer = await WorkbenchServer.StartAsync(StudyFolder, 0, null);
        var commandOutput = Sandbox.RunCommand(
            "serve",
            inside.Folder,
            "--no-open",
            "--port",
            $"{workbenchServer.Port}"
        );
        Assert.Equal(1, commandOutput.ExitCode);
        Assert.Contains($"E006: port {workbenchServer.Port} is in use", commandOutput.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{0}/cases.csv")]
    [InlineData("../{1}/cases.csv")]
    [InlineData("link.csv")]
    [InlineData("door/cases.csv")]
    public void A_data_line_cannot_leave_the_folder(string path)
    {
        File.CreateSymbolicLink(inside["link.csv"], outside.Write("cases.csv", "day,I\n0,1\n1,2\n"));
        Directory.CreateSymbolicLink(inside["door"], outside.Folder);
        var text =
            $"{Sir}observe I = \"I\"\ndata "
            + $"\"{string.Format(null, path, outside.Folder, Path.GetFileName(outside.Folder))}\"";
        Assert.Single(Study.Parse(text, inside["a.wabah"]).Observations);
        var refusal = Assert.Throws<StudyException>(() =>
            Study.Parse(text, "a.wabah", new() { Folder = inside.Folder })
        );
        Assert.Contains("outside the folder", refusal.Diagnostics[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void No_name_or_link_makes_it_write_elsewhere_or_over_a_file()
    {
        var theirs = outside.Write("a.wabah", Sir);
        File.CreateSymbolicLink(inside["a.wabah"], theirs);
        File.CreateSymbolicLink(inside[".b.wabah.draft"], theirs);
        inside.Write("b.wabah", Sir);
        Assert.All(["a.wabah", "b.wabah", theirs], name =>
            Assert.Throws<StudyException>(() => new StudyFile(StudyFolder, name).Edit("new"))
        );
        Assert.Equal(["a-2.wabah", "b-2.wabah"], [StudyFolder.Add(theirs, [1]), StudyFolder.Add("../b.wabah", [1])]);
        Assert.Equal((Sir, Sir), (File.ReadAllText(theirs), File.ReadAllText(inside["b.wabah"])));
    }

    [Fact]
    public void A_change_made_while_the_server_was_down_is_noticed()
    {
        inside.Write("a.wabah", "first");
        new StudyFile(StudyFolder, "a.wabah").Edit("mine");
        inside.Write("a.wabah", "theirs");
        var file = new StudyFile(StudyFolder, "a.wabah");
        Assert.Equal(("mine", "theirs"), (file.Text, file.ConflictingText));

        inside.Write("a.wabah", "theirs again");
        file.Save(overwriteConflict: true);
        Assert.Equal(("theirs again", "theirs again"), (file.ConflictingText, File.ReadAllText(inside["a.wabah"])));
    }

    [Fact]
    public void Two_pages_share_a_draft_and_text_kept_by_a_browser_is_not_saved_over_a_newer_file()
    {
        inside.Write("a.wabah", "first");
        var one = new StudyFile(StudyFolder, "a.wabah");
        var other = new StudyFile(StudyFolder, "a.wabah");
        one.Edit("second");
        Assert.Equal((true, "second", false), (other.Synchronize(), other.Text, one.Synchronize()));
        other.Save();
        Assert.True(one.Synchronize() && one.IsSaved);

        one.Resume("first, edited", from: "first");
        Assert.Equal(("first, edited", "second"), (one.Text, one.ConflictingText));
    }

    [Theory]
    [InlineData("")]
    [InlineData("solver rk4 step 0.001")]
    public async Task A_run_ends_when_its_time_is_up(string solver)
    {
        var study = Study.Parse($"x' = y\ny' = -x\nx(0) = 1\ntime 0 to 1000\n{solver}");
        var (result, faults) = await Job.RunInBackground(
            study.Simulate,
            TimeSpan.FromSeconds(10),
            new CancellationToken(canceled: true)
        );
        Assert.Null(result);
        Assert.Equal(DiagnosticCode.LimitExceeded, Assert.Single(faults).Code);
    }

    private static async Task<HttpStatusCode> Get(
        HttpClient client,
        string address,
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, address);
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        using var response = await client.SendAsync(request);
        return response.StatusCode;
    }
}
