using System.Xml.Linq;
using Wabah.Algebra;
using Wabah.Compiler;
using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Exchange;

/// <summary>
/// Turns an SBML model into the text of a study. The reactions and the quantities are written first. That much is
/// compiled, because writing the events needs to know which values are constant and how the model starts. The
/// finished text is compiled again, so that an import never gives a study with errors.
/// </summary>
internal sealed class SbmlImport
{
    private readonly SbmlFile file;
    private readonly SbmlRunAnnotation runAnnotation;
    private readonly SbmlSymbols symbols;
    private readonly StudyTextBuilder text = new();
    private readonly DiagnosticBag diagnostics = new();

    private SbmlImport(SbmlFile file)
    {
        this.file = file;
        diagnostics.AddRange(SbmlSupport.FindUnsupportedFeatures(file));
        diagnostics.ThrowIfErrors();
        runAnnotation = new SbmlRunAnnotation(file);
        symbols = new SbmlSymbols(file, runAnnotation.StartTime);
    }

    /// <summary>The text of the study, and warnings about what the import had to assume.</summary>
    /// <param name="name">The file's name or path, for messages.</param>
    /// <param name="bytes">Its contents.</param>
    /// <exception cref="StudyException">The file is invalid, or has a feature that a study cannot express.</exception>
    public static (string Text, IReadOnlyList<Diagnostic> Warnings) Read(string name, byte[] bytes)
    {
        var import = new SbmlImport(new SbmlFile(name, bytes));
        import.AddEquations();
        import.AddRatesOfChange();
        import.WarnOfRandomDraws();
        import.AddEventsAndTimeSpan();
        var study = import.Compile(import.Header(Path.GetFileName(name)) + import.text);
        return (study.Source.Text, import.diagnostics.Sorted());
    }

    private void AddEquations()
    {
        var speciesWithEquations = new SbmlReactions(file, symbols, text, diagnostics).AddStatements();
        new SbmlQuantities(file, symbols, text, diagnostics).AddStatements(speciesWithEquations);
        if (!text.HasSection(StudySection.Flows) && !text.HasSection(StudySection.Equations))
        {
            var clock = symbols.AllocateName("elapsed");
            text.Add(StudySection.Equations, $"{clock}' = 1", "the model has no equation, and a study needs one");
        }

        diagnostics.ThrowIfErrors();
    }

    private void AddRatesOfChange()
    {
        // The events are written last, but the rates that they use are needed now. Their faults are reported later.
        var ignoredFaults = new DiagnosticBag();
        foreach (var element in file.Model.ListOf("Events").Descendants())
        {
            ignoredFaults.TryRun(() => symbols.ReadFormula(element));
        }

        var rates = symbols.RatesOfChange;
        if (rates.AreUsed)
        {
            rates.AddStatements(text, CompileWithoutEvents(rates.ProvisionalDefinitions));
        }
    }

    /// <summary>COPASI writes a random draw as a function whose formula gives a typical value.</summary>
    private void WarnOfRandomDraws()
    {
        foreach (var function in file.Model.ListOf("FunctionDefinitions"))
        {
            if (function.Annotation("distribution") is not null && symbols.IsUsedInFormula(function.Id()))
            {
                diagnostics.Warn(
                    DiagnosticCode.Assumption,
                    file.PlaceOf(function),
                    LocalizedText.Of($"{function.Id()} stands for a random number, but is imported as a fixed one"),
                    LocalizedText.Of("to see how much that matters, try other values in its place")
                );
            }
        }
    }

    private void AddEventsAndTimeSpan()
    {
        var events = new SbmlEvents(file, symbols, CompileWithoutEvents(), diagnostics);
        RefuseChangingSizes(events);
        var lastEventTime = events.AddStatements(text);
        runAnnotation.AddStatements(text, lastEventTime);
        diagnostics.ThrowIfErrors();
    }

    /// <summary>The model so far. It is never run, so any time span with the right start will do.</summary>
    private ScenarioModel CompileWithoutEvents(string furtherLines = "")
    {
        var start = Build.Constant(symbols.StartTime);
        var end = Build.Constant(symbols.StartTime + 1);
        return Compile($"{text}{furtherLines}\ntime {start} to {end}").Baseline;
    }

    private void RefuseChangingSizes(SbmlEvents events)
    {
        foreach (var compartment in file.Model.ListOf("Compartments"))
        {
            var name = symbols.NameOf(compartment.Id());
            if (events.ConstantValueOf(new Symbol(name)) is null)
            {
                var feature = LocalizedText.Of($"compartments that change size, such as {name}");
                diagnostics.AddRange(file.Unsupported(compartment, feature).Diagnostics);
            }
        }
    }

    private string Header(string fileName)
    {
        var modelName = file.Model.TextAttribute("name") ?? file.Model.TextAttribute("id");
        var title = SingleLine.From(modelName ?? Path.GetFileNameWithoutExtension(fileName));

        // The study language reads curly quotation marks as the ends of a string.
        var quotedTitle = UserText.Quote(title.Replace('“', '\'').Replace('”', '\'').Replace('„', '\''));
        return $"# From the SBML file {SingleLine.From(fileName)}. Its units are not converted.\ntitle {quotedTitle}\n";
    }

    /// <summary>
    /// Compiles the text. An error in it, such as a cycle of definitions or a value that is not finite, is reported as
    /// one in the SBML file, since that is the file which the user can mend.
    /// </summary>
    private Study Compile(string studyText)
    {
        try
        {
            return StudyCompiler.Compile(studyText);
        }
        catch (StudyException exception)
        {
            var error = exception.Diagnostics[0];
            throw file.Unsupported(SubjectOf(error), LocalizedText.Of($"a model in which {error.LocalizedMessage}"));
        }
    }

    /// <summary>The element whose name a compiler's error begins with, or else the whole model.</summary>
    private XElement SubjectOf(Diagnostic error)
    {
        foreach (var element in symbols.Declared)
        {
            var name = symbols.NameOf(element.Id());
            if (error.Message.StartsWith(name + " ", StringComparison.Ordinal))
            {
                return element;
            }
        }

        return file.Model;
    }
}
