using Microsoft.AspNetCore.Http;

namespace Wabah.Workbench;

/// <summary>The files that are built into the workbench.</summary>
internal static class Assets
{
    public static IEnumerable<string> List(string folder) =>
        typeof(Assets)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(folder + "/", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal);

    public static string? ReadText(string name)
    {
        using var reader = Open(name) is { } stream ? new StreamReader(stream) : null;
        return reader?.ReadToEnd();
    }

    public static IResult Serve(string name) =>
        Open("assets/" + name) is { } stream
            ? TypedResults.Stream(
                stream,
                Path.GetExtension(name) switch
                {
                    ".css" => "text/css",
                    ".svg" => "image/svg+xml",
                    _ => "text/javascript",
                }
            )
            : TypedResults.NotFound();

    private static Stream? Open(string name) => typeof(Assets).Assembly.GetManifestResourceStream(name);
}
