using System.CommandLine;
using Wabah.Diagnostics;
using Wabah.Reports;
using Wabah.Reports.Drawing;
using Wabah.Reports.Output;

namespace Wabah.Cli.Output;

/// <summary>A figure as a file: SVG or PNG, by the ending of its name.</summary>
internal static class FigureFile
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

    public static Option<string> FolderOption() =>
        new("--figures") { Description = "Also save each figure here, as SVG and PNG", HelpName = "DIR" };

    /// <summary>Saves each figure in both forms, and gives the files' names.</summary>
    public static List<string> SaveAll(IEnumerable<Figure> figures, string folder, Terminal terminal)
    {
        var saved = new List<string>();
        foreach (var figure in figures)
        {
            saved.AddRange([Path.Combine(folder, figure.Name + ".svg"), Path.Combine(folder, figure.Name + ".png")]);
            saved[^2..].ForEach(path => Save(path, figure.Scene, figure.Caption.ToString()));
        }

        terminal.Show(Warnings(saved.LastOrDefault()));
        return saved;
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
                    DiagnosticCode.NoFont,
                    null,
                    "this machine has no font, so a PNG has no labels",
                    "install a font such as DejaVu Sans, or use SVG"
                ),
            ]
            : [];

    private static bool Is(string? path, string ending) =>
        ending.Equals(Path.GetExtension(path), StringComparison.OrdinalIgnoreCase);
}
