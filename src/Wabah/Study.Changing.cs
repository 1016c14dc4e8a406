using System.Globalization;
using Wabah.Compiler;

namespace Wabah;

// The call that makes a study from another. What a study holds is in Model/Study.cs.
public sealed partial class Study
{
    /// <summary>
    /// The same study with another baseline value for a parameter, such as <c>beta</c>, or for an initial value, such
    /// as <c>I(0)</c>. Whatever is defined from it follows, but a scenario's own line still wins. A value that the
    /// study would fit is held there instead. The study is checked afresh, and its data file is read again.
    /// </summary>
    /// <remarks>A fitted study keeps its other estimates, to ten digits.</remarks>
    /// <exception cref="StudyException">The study defines no such name, or has errors with this value.</exception>
    public Study With(string name, double value)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (!double.IsFinite(value))
        {
            throw new ArgumentOutOfRangeException(nameof(value), value, "It must be a finite number.");
        }

        var setting = $"{name}={value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e')}";
        if (FittedText is null)
        {
            return StudyCompiler.Compile(Source.Text, Source.Name, Options with { Set = [.. Options.Set, setting] });
        }

        // The fitted text holds the earlier settings, beside the estimates.
        return StudyCompiler.Compile(FittedText.Value, Source.Name, Options with { Set = [setting] });
    }
}
