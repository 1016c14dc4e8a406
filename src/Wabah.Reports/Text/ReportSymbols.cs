using Wabah.Algebra;

namespace Wabah.Reports.Text;

/// <summary>The names of the reproduction numbers, as every chapter writes them.</summary>
internal static class ReportSymbols
{
    /// <summary>The basic reproduction number.</summary>
    public static readonly Symbol R0 = new("R0");

    /// <summary>The effective reproduction number of the model.</summary>
    public static readonly Symbol Reff = new("R_eff");

    /// <summary>The reproduction number that is estimated from the cases alone.</summary>
    public static readonly RichText Rt = new([
        new TextRun("R", TextStyle.Italic),
        new TextRun("t", TextStyle.Italic | TextStyle.Subscript),
    ]);
}
