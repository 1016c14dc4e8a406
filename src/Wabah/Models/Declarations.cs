using Wabah.Algebra;
using Wabah.Language;

namespace Wabah.Models;

/// <summary>Finds the names that a study declares, and the statements that it may not repeat or misplace.</summary>
internal static class Declarations
{
    public static Scope OfBaseline(IReadOnlyList<Statement> statements, DiagnosticBag diagnostics)
    {
        var scope = new Scope();
        var compartments = statements.SelectMany(statement =>
            statement switch
            {
                FlowStatement flow => new[] { flow.Ends.From, flow.Ends.To }.OfType<NameSyntax>(),
                EquationStatement equation => [equation.Compartment],
                _ => [],
            }
        );
        foreach (var name in compartments)
        {
            Declare(scope, name, NameKind.Compartment, diagnostics);
        }

        DeclareQuantities(scope, statements, diagnostics);
        CheckRepeats(statements, diagnostics);
        return scope;
    }

    public static Scope OfScenario(ScenarioStatement scenario, Scope baseline, DiagnosticBag diagnostics)
    {
        foreach (
            var statement in scenario.Body.Where(statement =>
                statement
                    is not (
                        DefinitionStatement
                        or OverrideStatement
                        or InitialStatement
                        or JumpStatement
                        or ClaimStatement
                        or FaultyStatement
                    )
            )
        )
        {
            var help = statement is FlowStatement or EquationStatement
                ? new Phrase(
                    "put it in the baseline with a rate that is 0 there, and set that rate in the scenario",
                    "taruh di skenario dasar dengan laju 0, lalu tetapkan laju itu di skenario ini"
                )
                : new Phrase(
                    "remove the indentation, so that it applies to the whole study",
                    "jangan tulis menjorok, agar berlaku untuk seluruh studi"
                );
            diagnostics.Error(
                Code.Misplaced,
                statement.Place,
                new Phrase(
                    "a scenario holds only definitions, initial values, jumps and claims",
                    "skenario hanya boleh memuat definisi, nilai awal, lompatan, dan baris claim"
                ),
                help
            );
        }

        var scope = new Scope(baseline);
        DeclareQuantities(scope, scenario.Body, diagnostics);
        CheckRepeats(scenario.Body, diagnostics);
        return scope;
    }

    /// <summary>What a statement settles, if a study may settle it only once.</summary>
    public static string? Subject(Statement statement) =>
        statement switch
        {
            DefinitionStatement definition => definition.Name.Name,
            InitialStatement initial => StartValue.NameFor(initial.Compartment.Name),
            EquationStatement equation => $"the equation of {equation.Compartment.Name}",
            ScenarioStatement scenario => $"scenario {scenario.Name.Place.Excerpt}",
            FitStatement fit => $"the fit of {fit.Subject}",
            SerialStatement => "the serial interval",
            TitleStatement => "the title",
            TimeStatement => "the time span",
            SolverStatement => "the solver",
            DataStatement => "the data file",
            InfectedStatement => "the list of infected compartments",
            _ => null,
        };

    private static string? InIndonesian(Statement statement) =>
        statement switch
        {
            EquationStatement equation => $"persamaan {equation.Compartment.Name}",
            ScenarioStatement scenario => $"skenario {scenario.Name.Place.Excerpt}",
            FitStatement fit => $"pendugaan {fit.Subject}",
            SerialStatement => "selang serial",
            TitleStatement => "judul",
            TimeStatement => "rentang waktu",
            SolverStatement => "metode penyelesaian",
            DataStatement => "berkas data",
            InfectedStatement => "daftar kompartemen terinfeksi",
            _ => Subject(statement),
        };

    private static void DeclareQuantities(Scope scope, IReadOnlyList<Statement> statements, DiagnosticBag diagnostics)
    {
        foreach (var statement in statements)
        {
            var name = (statement as DefinitionStatement)?.Name ?? (statement as OverrideStatement)?.Name;
            if (
                name is not null
                && Declare(scope, name, NameKind.Quantity, diagnostics) is { Kind: NameKind.Compartment }
            )
            {
                var help =
                    statement is OverrideStatement
                        ? Phrase.Of(
                            $"to change it at a time, write  at T: {name.Name} = …",
                            $"untuk mengubahnya pada suatu waktu, tulis  at T: {name.Name} = …"
                        )
                        : Phrase.Of(
                            $"for its initial value, write  {name.Name}(0) = …",
                            $"untuk nilai awalnya, tulis  {name.Name}(0) = …"
                        );
                diagnostics.Error(
                    Code.DefinedTwice,
                    name.Place,
                    Phrase.Of(
                        $"{name.Name} is a compartment, so it cannot be defined too",
                        $"{name.Name} adalah kompartemen, sehingga tidak dapat didefinisikan lagi"
                    ),
                    help
                );
            }
        }

        foreach (var faulty in statements.OfType<FaultyStatement>())
        {
            foreach (var name in faulty.Names.Where(name => name != "t"))
            {
                scope.Declare(name, NameKind.Doubtful, faulty.Place);
            }
        }
    }

    private static Declaration? Declare(Scope scope, NameSyntax name, NameKind kind, DiagnosticBag diagnostics)
    {
        if (name.Name != "t")
        {
            return scope.Declare(name.Name, kind, name.Place);
        }

        diagnostics.Error(
            Code.WrongKind,
            name.Place,
            new Phrase("t is the time, and cannot be defined", "t adalah waktu, dan tidak dapat didefinisikan"),
            new Phrase("choose another name", "pilih nama lain")
        );
        return null;
    }

    private static void CheckRepeats(IReadOnlyList<Statement> statements, DiagnosticBag diagnostics)
    {
        var first = new Dictionary<string, Statement>();
        foreach (var statement in statements)
        {
            if (Subject(statement) is { } subject && !first.TryAdd(Greek.SpellOut(subject), statement))
            {
                var help =
                    statement is DefinitionStatement
                        ? new Phrase(
                            "keep one; to change a value in time add  from T, and to compare values indent it "
                                + "under a scenario",
                            "sisakan satu; untuk mengubah nilai pada suatu waktu tambahkan  from T, dan untuk "
                                + "membandingkan nilai tulis menjorok di bawah suatu skenario"
                        )
                        : new Phrase("keep one of them", "sisakan salah satunya");
                var line = first[Greek.SpellOut(subject)].Place.Line;
                var message = new Phrase(
                    $"{subject} is defined twice: here and on line {line}",
                    $"{InIndonesian(statement)} didefinisikan dua kali: di sini dan di baris {line}"
                );
                diagnostics.Error(
                    Code.DefinedTwice,
                    (statement as DefinitionStatement)?.Name.Place ?? statement.Place,
                    message,
                    help
                );
            }
        }
    }
}
