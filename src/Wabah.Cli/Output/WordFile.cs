using Wabah.IO;
using Wabah.Reports.Docx;

namespace Wabah.Cli.Output;

/// <summary>Saves a report as a Word document, when the name of the file asks for one.</summary>
internal static class WordFile
{
    public const string Ending = ".docx";

    public static bool IsAskedFor(string path) =>
        Ending.Equals(Path.GetExtension(path), StringComparison.OrdinalIgnoreCase);

    public static void Save(string path, byte[] document, Terminal terminal)
    {
        terminal.Deliver(path, stream => stream.Write(document));
        terminal.Show(FigureFile.Warnings(path));
    }

    /// <summary>
    /// The name itself, or else one with a number. A document beside the study and with its name may well be the user's
    /// own thesis, so only one that is as Wabah left it is replaced.
    /// </summary>
    public static string FindFreeName(string path)
    {
        static bool IsTaken(string name) => File.Exists(name) && !DocxPackage.WasLastSavedByWabah(name);

        return FreeName.Find(path[..^Ending.Length], Ending, IsTaken);
    }
}
