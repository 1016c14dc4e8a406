using System.CommandLine;
using Wabah.Language;
using Wabah.Reports.Drawing;

namespace Wabah.Cli.Output;

/// <summary>A figure as a file: SVG or PNG, by the ending of its name.</summary>
internal static class Picture
{
    public static Option<string> Option(string description)
    {
        var option = new Option<string>("--plot")
        {
            Description = description + ", as .svg or .png",
            HelpName = "FILE",
        };
        option.Validators.Add(given =>
        {
            if (given.Tokens is [var path] && !Is(path.Value, ".svg") && !Is(path.Value, ".png"))
            {
                given.AddError($"--plot takes a name that ends in .svg or .png, not {path.Value}");
            }
        });
        return option;
    }

    public static void Save(string path, Scene scene, string title) =>
        OutputFile.Write(path, stream =>
            stream.Write(
                Is(path, ".png") ? PngWriter.Write(scene) : Terminal.Utf8.GetBytes(SvgWriter.Write(scene, title))
            )
        );

    public static IEnumerable<Diagnostic> Warnings(string? path) =>
        Is(path, ".png") && !PngWriter.HasFont
            ?
            [
                new Diagnostic(
                    Code.NoFont,
                    null,
                    "this machine has no font, so a PNG has no labels",
                    "install a font such as DejaVu Sans, or use SVG"
                ),
            ]
            : [];

    private static bool Is(string? path, string ending) =>
        ending.Equals(Path.GetExtension(path), StringComparison.OrdinalIgnoreCase);
}
