using Wabah.Diagnostics;
using Wabah.Exchange;
using Wabah.IO;

namespace Wabah;

/// <summary>Turns published models in SBML, of Level 2 or 3, into studies.</summary>
public static class Sbml
{
    /// <summary>Imports a file.</summary>
    /// <exception cref="StudyException">It cannot be read, or uses something that Wabah does not support.</exception>
    public static StudyTextResult Import(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        var diagnostics = new DiagnosticBag();
        var contents = TextFile.ReadBytes(path, Limits.SbmlBytes, null, diagnostics);
        diagnostics.ThrowIfErrors();
        return Import(path, contents!);
    }

    /// <summary>Imports what a stream holds.</summary>
    /// <param name="stream">The model. It is read to its end, and is left open.</param>
    /// <param name="name">The name by which messages cite it.</param>
    /// <exception cref="StudyException">It is not SBML, or uses something that Wabah does not support.</exception>
    public static StudyTextResult Import(Stream stream, string name = "model.xml")
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        return Import(name, TextFile.ReadBytes(stream, name, Limits.SbmlBytes));
    }

    private static StudyTextResult Import(string name, byte[] contents)
    {
        var (text, warnings) = SbmlImport.Read(name, contents);
        return new StudyTextResult(text, warnings);
    }
}
