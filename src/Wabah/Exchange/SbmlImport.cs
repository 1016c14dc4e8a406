using System.Globalization;
using System.Xml.Linq;
using Wabah.Algebra;
using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Exchange;

/// <summary>Turns an SBML model into the text of a study.</summary>
internal sealed class SbmlImport
{
    public const string Flows = "Flows";
    public const string Equations = "Equations";
    public const string Rates = "Rates of reactions";
    public const string Parameters = "Parameters";
    public const string Events = "Events";

    private const string Derived = "Derived quantities";
    private const string Initials = "Initial values";
    private const string Running = "The run";
    private const string Concentrations = "A species is its amount. These can be shown too.";

    private static readonly string[] Known =
    [
        "notes",
        "annotation",
        .. (
            "FunctionDefinitions UnitDefinitions CompartmentTypes SpeciesTypes Compartments Species Parameters "
            + "InitialAssignments Rules Constraints Reactions Events"
        )
            .Split(' ')
            .Select(list => "listOf" + list),
    ];

    private readonly SbmlFile file;
    private readonly DiagnosticBag diagnostics = new();
    private readonly StudyTextBuilder draft = new(
        Flows,
        Equations,
        Rates,
        Derived,
        Parameters,
        Initials,
        Events,
        Running,
        Concentrations
    );
    private readonly XElement? run;
    private readonly SbmlSymbols symbols;

    private SbmlImport(SbmlFile file)
    {
        this.file = file;
        diagnostics.AddRange(Refusals().SelectMany(refusal => refusal.Diagnostics));
        diagnostics.ThrowIfErrors();
        run = file.Model.Child("annotation")?.Element(SbmlFile.WabahNamespace + "run");
        symbols = new SbmlSymbols(file, Setting("start") ?? 0);
    }

    /// <exception cref="StudyException">The file is faulty, or has what a study cannot say.</exception>
    public static (string Text, IReadOnlyList<Diagnostic> Warnings) Read(string name, byte[] bytes) =>
        new SbmlImport(new SbmlFile(name, bytes)).Write(Path.GetFileName(name));

    /// <summary>An element's name and id, as far as they say more than what it is called in the study.</summary>
    public static string? Describe(XElement element, string called) =>
        new[] { element.TextAttribute("name"), element.TextAttribute("id") }
            .Where(text => !string.IsNullOrEmpty(text) && text != called)
            .Distinct()
            .ToList()
            is [_, ..] words
            ? string.Join("; ", words)
            : null;

    public static StudyException MissingValue(SbmlFile file, XElement element) =>
        file.Unsupported(
            element,
            LocalizedText.Of(
                $"a {element.Name.LocalName} without a value, such as {element.TextAttribute("id") ?? element.TextAttribute("species")}"
            )
        );

    private double? Setting(string name) =>
        run is not null && file.NumberAttribute(run, name) is { } value && double.IsFinite(value) ? value : null;

    private IEnumerable<StudyException> Refusals()
    {
        var model = file.Model;
        var root = file.Model.Parent!;
        var packages = root.Attributes()
            .Where(flag => flag.Name.LocalName == "required" && flag.Value is "true" or "1")
            .Select(flag => root.GetPrefixOfNamespace(flag.Name.Namespace));
        return
        [
            .. packages.Select(package => file.Unsupported(root, LocalizedText.Of($"the SBML package {package}"))),
            .. model
                .Elements()
                .Where(part => part.Name.Namespace == model.Name.Namespace && !Known.Contains(part.Name.LocalName))
                .Select(part => file.Unsupported(part, $"<{part.Name.LocalName}>")),
            .. model
                .ListOf("Rules")
                .Where(rule =>
                    rule.Name.LocalName is not ("assignmentRule" or "rateRule") && rule.Formula() is not null
                )
                .Select(rule =>
                    file.Unsupported(
                        rule,
                        rule.Name.LocalName == "algebraicRule"
                            ? LocalizedText.Of("algebraic rules (algebraicRule)")
                            : $"<{rule.Name.LocalName}>"
                    )
                ),
            .. model
                .ListOf("Constraints")
                .Where(constraint => constraint.Formula() is not null)
                .Select(constraint => file.Unsupported(constraint, LocalizedText.Of("constraints"))),
        ];
    }

    private (string, IReadOnlyList<Diagnostic>) Write(string name)
    {
        var reacting = new SbmlReactions(file, symbols, draft, diagnostics).Write();
        foreach (var element in symbols.Declared.Where(element => element.Name.LocalName != "reaction"))
        {
            diagnostics.TryRun(() => Declare(element, reacting.Contains(element.Id())));
        }

        if (!draft.HasSection(Flows) && !draft.HasSection(Equations))
        {
            draft.Add(
                Equations,
                $"{symbols.AllocateName("elapsed")}' = 1",
                "the model has no equation, and a study needs one"
            );
        }

        diagnostics.ThrowIfErrors();
        var title = IdentifierAllocator.ToSingleLine(
            file.Model.TextAttribute("name") ?? file.Model.TextAttribute("id") ?? Path.GetFileNameWithoutExtension(name)
        );
        var head =
            $"# From the SBML file {IdentifierAllocator.ToSingleLine(name)}. Its units are not converted.\ntitle "
            + $"{UserText.Quote(title.Replace('“', '\'').Replace('”', '\'').Replace('„', '\''))}\n";
        var model = Check(
            $"{draft}\ntime {Build.Constant(symbols.Start)} to {Build.Constant(symbols.Start + 1)}"
        ).Baseline;
        var events = new SbmlEvents(file, symbols, model, diagnostics);
        RefuseChangingSizes(events);
        WriteRun(events.Write(draft));
        diagnostics.ThrowIfErrors();
        return (Check(head + draft).Source.Text, diagnostics.Sorted());
    }

    /// <summary>The study's own errors tell of a cycle, or of a value that is no number.</summary>
    private Study Check(string text)
    {
        try
        {
            return Study.Parse(text);
        }
        catch (StudyException failure)
        {
            var fault = failure.Diagnostics[0];
            var at = symbols.Declared.FirstOrDefault(element =>
                fault.Message.StartsWith(symbols.NameOf(element.Id()) + " ", StringComparison.Ordinal)
            ) ?? file.Model;
            throw file.Unsupported(at, LocalizedText.Of($"a model in which {fault.LocalizedMessage}"));
        }
    }

    private void RefuseChangingSizes(SbmlEvents events)
    {
        foreach (var compartment in file.Model.ListOf("Compartments"))
        {
            var name = symbols.NameOf(compartment.Id());
            if (events.ConstantValueOf(new Symbol(name)) is null)
            {
                diagnostics.AddRange(
                    file.Unsupported(
                        compartment,
                        LocalizedText.Of($"compartments that change size, such as {name}")
                    ).Diagnostics
                );
            }
        }
    }

    private XElement Declare(XElement element, bool reacts)
    {
        var id = element.Id();
        var name = symbols.NameOf(element.Id());
        var scale = symbols.AmountFactor(element);
        var comment = Describe(element, name);
        if (symbols.ReadFormula(symbols.AssignmentRule(id), scale) is { } rule)
        {
            draft.Add(Derived, $"{name} = {rule}", comment);
        }
        else if (StartOf(element) is not { } start)
        {
            draft.Add(Parameters, $"# {name} has no value, and nothing uses it");
            return element;
        }
        else if (symbols.RateRule(id) is not null || SbmlSymbols.IsReactingSpecies(element))
        {
            draft.Add(Initials, $"{name}(0) = {start}", comment);
            if (!reacts)
            {
                draft.Add(Equations, $"{name}' = {symbols.ReadFormula(symbols.RateRule(id), scale) ?? 0}");
            }
        }
        else
        {
            var note =
                element.Name.LocalName != "compartment" ? null
                : symbols.IsUnitCompartment(element) ? "a compartment's size; being 1, it is left out of the rates"
                : "a compartment's size";
            draft.Add(
                symbols.IsUnitCompartment(element) ? Concentrations : Parameters,
                $"{name} = {start}",
                note is null ? comment
                    : comment is null ? note
                    : $"{comment}: {note}"
            );
        }

        if (element.Name.LocalName == "species")
        {
            var size = symbols.NameOf(symbols.Resolve(element, "compartment").Id());
            draft.Add(Concentrations, $"{symbols.AllocateName(name + Definition.ConcentrationSuffix)} = {name}/{size}");
        }

        return element;
    }

    /// <summary>Null for a parameter that has no value and needs none.</summary>
    private Expr? StartOf(XElement element)
    {
        Expr? Given(string attribute) =>
            file.NumberAttribute(element, attribute) is { } value ? MathMLReader.Constant(value) : null;
        if (symbols.ReadFormula(symbols.InitialAssignment(element.Id()), symbols.AmountFactor(element)) is { } assigned)
        {
            return symbols.AtStart(assigned);
        }

        return element.Name.LocalName switch
        {
            "species" => Given("initialAmount")
                ?? (
                    Given("initialConcentration") is { } concentration
                        ? concentration * symbols.CompartmentSize(element)
                        : null
                ),
            "compartment" => Given("size") ?? Sizeless(element),
            "parameter" => Given("value"),
            _ => Given("stoichiometry") ?? (file.Level == 2 ? Expr.One : null),
        }
            ?? (
                element.Name.LocalName == "parameter"
                && !symbols.IsMentioned(element.Id())
                && symbols.RateRule(element.Id()) is null
                    ? null
                    : throw MissingValue(file, element)
            );
    }

    private Number Sizeless(XElement compartment)
    {
        if (compartment.TextAttribute("spatialDimensions") != "0")
        {
            diagnostics.Warn(
                DiagnosticCode.Assumption,
                file.PlaceOf(compartment),
                LocalizedText.Of($"{compartment.Id()} has no size, so it is taken as 1"),
                LocalizedText.Of("if that is wrong, give it one in the SBML file")
            );
        }

        return Expr.One;
    }

    private void WriteRun(double lastJump)
    {
        var start = symbols.Start;
        var end = Setting("end");
        var origin = DateOnly.TryParseExact(
            run?.TextAttribute("origin"),
            "yyyy-MM-dd",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var day
        )
            ? day
            : (DateOnly?)null;
        var span = new Timeline(
            start,
            end ?? start + Math.Max(100, 2 * (lastJump - start)),
            Setting("every") ?? 1,
            origin
        );
        span = start == 0 && double.IsInteger(span.End) ? span : span with { ZeroDate = null };
        var every = span.OutputStep == 1 ? "" : $" every {Build.Constant(span.OutputStep)}";
        draft.Add(
            Running,
            $"time {span.Format(span.Start)} to {span.Format(span.End)}{every}",
            end is null ? "SBML has no time span, so this is a guess" : null
        );
        if (run?.TextAttribute("solver") is ("euler" or "rk4") and var method)
        {
            draft.Add(Running, $"solver {method} step {Build.Constant(Setting("step") ?? 1)}");
        }
    }
}
