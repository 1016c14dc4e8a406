using System.Net;
using System.Xml.Linq;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Wabah.Diagnostics;
using Wabah.Workbench.Components;

namespace Wabah.Workbench;

/// <summary>The workbench's web server, for one folder and on the loopback address alone.</summary>
internal sealed class WorkbenchServer : IAsyncDisposable
{
    private readonly WebApplication app;

    private WorkbenchServer(StudyFolder studyFolder, int port, AccessGuard guard)
    {
        // An empty builder takes no settings from the environment or the folder, which could bind it elsewhere.
        var builder = WebApplication.CreateEmptyBuilder(
            new()
            {
                ContentRootPath = AppContext.BaseDirectory,
                ApplicationName = typeof(WorkbenchServer).Assembly.GetName().Name,
            }
        );
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port));
        builder
            .Services.AddRouting()
            .AddSingleton(studyFolder)
            .AddScoped<WorkbenchSession>()
            .AddScoped<Browser>()
            .Configure<KeyManagementOptions>(keys => keys.XmlRepository = new KeysInMemory())
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2))
            .AddRazorComponents()
            .AddInteractiveServerComponents()
            .AddHubOptions(hub => hub.MaximumReceiveMessageSize = 8 * Limits.StudyBytes);
        app = builder.Build();
        Guard = guard;
        app.Use(guard.Handle);
        app.UseRouting().UseAntiforgery();
        app.MapGet("/assets/{**name}", (string name) => Assets.Serve(name));
        app.MapGet("/alive", () => Microsoft.AspNetCore.Http.Results.NoContent());
        app.MapRazorComponents<App>()
            .AddInteractiveServerRenderMode(options => options.ContentSecurityFrameAncestorsPolicy = null);
    }

    public AccessGuard Guard { get; }

    public int Port => new Uri(app.Urls.First()).Port;

    /// <summary>A port of 0 takes any that is free.</summary>
    /// <exception cref="StudyException">The port is taken.</exception>
    public static async Task<WorkbenchServer> StartAsync(StudyFolder studyFolder, int port, string? study)
    {
        var workbenchServer = new WorkbenchServer(studyFolder, port, new AccessGuard(study));
        try
        {
            await workbenchServer.app.StartAsync();
            return workbenchServer;
        }
        catch (Exception fault) when (fault is IOException or System.Net.Sockets.SocketException)
        {
            await workbenchServer.DisposeAsync();
            throw DiagnosticBag.Failure(
                DiagnosticCode.BusyPort,
                null,
                $"port {port} is in use, or may not be opened",
                "stop the program that has it, or choose another with  --port N"
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    /// <summary>Otherwise the framework would keep its keys in the user's home folder.</summary>
    private sealed class KeysInMemory : IXmlRepository
    {
        private readonly System.Collections.Concurrent.ConcurrentBag<XElement> keys = [];

        public IReadOnlyCollection<XElement> GetAllElements() => [.. keys];

        public void StoreElement(XElement element, string friendlyName) => keys.Add(element);
    }
}
