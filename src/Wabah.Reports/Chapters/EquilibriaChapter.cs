using Wabah.Analysis;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The equilibria, the stability of each, and the phase portrait.</summary>
internal sealed class EquilibriaChapter(Manuscript report, ModelAnalysis analysis)
{
    private const int MostInDetail = 6;
    private const int MostValuesShown = 30;

    private readonly Voice voice = report.Voice;
    private readonly Display display = new(report.Voice);

    private Autonomous System => analysis.System.Required;

    public IEnumerable<Block> Blocks()
    {
        if (analysis.Equilibria.Value is not { } equilibria)
        {
            yield return new Paragraph(
                voice.Say(
                    $"No equilibria are given: {analysis.Equilibria.Reason}.",
                    $"Titik kesetimbangan tidak dihitung: {analysis.Equilibria.Reason}."
                )
            );
            yield break;
        }

        yield return new Paragraph(Census(equilibria) + Totals(equilibria));
        if (
            equilibria.Found.Count > 0
            && equilibria.SimplifiedJacobian() is { } jacobian
            && display.Matrix("J", jacobian).ToList() is { Count: > 0 } entries
        )
        {
            var order = voice.List(System.Names.Select(voice.Name));
            yield return new Paragraph(
                voice.Say(
                    $"Their stability follows from the Jacobian, in the order {order}:",
                    $"Kestabilannya ditentukan oleh matriks Jacobi, dengan urutan {order}:"
                )
            );
            yield return new Equations(entries);
        }

        foreach (
            var block in equilibria.Found.SelectMany((found, i) => Describe(found, equilibria, i)).Concat(Portrait())
        )
        {
            yield return block;
        }
    }

    private RichText Names(IEnumerable<int> compartments) =>
        voice.List(compartments.Select(i => voice.Name(System.Names[i])));

    private RichText Census(Equilibria equilibria)
    {
        var endemic = equilibria.Found.Count(found => found.IsEndemic);
        var others = equilibria.Found.Count - endemic;
        var free = equilibria.Family is null
            ? voice.Say(
                $"{others} disease-free {(others == 1 ? "equilibrium" : "equilibria")}",
                $"{others} titik kesetimbangan bebas penyakit"
            )
            : voice.Word("a family of disease-free equilibria", "satu keluarga titik kesetimbangan bebas penyakit");
        var sick =
            endemic == 0
                ? voice.Word("no endemic one", "tidak ada yang endemik")
                : voice.Say($"{endemic} endemic", $"{endemic} yang endemik");
        var count =
            System.Roles.Infected.Count == 0
                ? voice.Say($"{others} {(others == 1 ? "equilibrium" : "equilibria")}", $"{others} titik kesetimbangan")
                : free + voice.Word(" and ", " dan ") + sick;
        var rates = System.Parameters.Any(name => analysis.Model.Variations[name] != Models.Variation.None)
            ? voice.Word(" and the rates as at the start", " dan dengan laju pada awal simulasi")
            : "";
        return voice.Say(
                $"With no compartment negative{rates}, Wabah finds {count}.",
                $"Tanpa kompartemen negatif{rates}, ditemukan {count}."
            )
            + " "
            + (
                equilibria.IsComplete
                    ? voice.Word(
                        "Exact elimination proves that there are no others.",
                        "Eliminasi eksak membuktikan bahwa tidak ada yang lain."
                    )
                    : voice.Word(
                        "The list comes from a numerical search, and is not proven complete.",
                        "Daftar ini berasal dari pencarian numerik dan tidak terbukti lengkap."
                    )
            );
    }

    private RichText Totals(Equilibria equilibria)
    {
        var sums = equilibria
            .Totals.Take(4)
            .Select(law =>
                voice.Math(law.Sum(System.SymbolOf))
                + "\u00A0=\u00A0"
                + voice.Number(law.Total([.. equilibria.Origin.Select(analysis.Model.AtStart)]), 8)
            )
            .ToList();
        var counters = equilibria.Found.Any(found => found.State.Any(double.IsNaN))
            ? " "
                + voice.Say(
                    $"What only adds up, here {Names(equilibria.Counters.Take(8))}, is not required to stand still.",
                    $"""
                    Kompartemen yang hanya menampung, yaitu {Names(equilibria.Counters.Take(8))}, tidak disyaratkan
                    tetap.
                    """
                )
            : "";
        return (
                sums.Count == 0
                    ? ""
                    : " "
                        + voice.Say(
                            $"The equations conserve {voice.List(sums)}.",
                            $"Persamaan ini mengekalkan {voice.List(sums)}."
                        )
            ) + counters;
    }

    private IEnumerable<Block> Describe(Equilibrium found, Equilibria equilibria, int index)
    {
        var alike = equilibria.Found.Where(other => other.IsEndemic == found.IsEndemic).ToList();
        var kind =
            System.Roles.Infected.Count == 0 ? voice.Word("Equilibrium", "Titik kesetimbangan")
            : found.IsEndemic ? voice.Word("Endemic equilibrium", "Titik kesetimbangan endemik")
            : voice.Word("Disease-free equilibrium", "Titik kesetimbangan bebas penyakit");
        yield return new Subheading(kind + (alike.Count > 1 ? $" {alike.IndexOf(found) + 1}" : ""));
        var shown = Enumerable
            .Range(0, System.Count)
            .Where(i => !double.IsNaN(found.State[i]) && (found.State[i] != 0 || System.Count <= 3))
            .ToList();
        yield return new Equations([
            .. shown
                .Take(MostValuesShown)
                .Select(i => display.Equation(System.SymbolOf(i), found.Formulas?[i], found.State[i])),
        ]);
        var rest =
            shown.Count > MostValuesShown
                ? voice.Say(
                    $"Only the first {MostValuesShown} compartments are listed.",
                    $"Hanya {MostValuesShown} kompartemen pertama yang dicantumkan."
                ) + " "
            : System.Count > 3 && found.State.Contains(0)
                ? voice.Word("Every other compartment is empty. ", "Kompartemen lainnya kosong. ")
            : "";
        var detailed =
            index < MostInDetail && System.Count <= 12 && found.Stability.Characteristic.All(double.IsFinite);
        if (detailed)
        {
            yield return new Paragraph(
                rest
                    + voice.Word(
                        "The Jacobian there, and its characteristic polynomial, are",
                        "Matriks Jacobi di titik itu dan polinomial karakteristiknya adalah"
                    )
            );
            yield return new Equations([.. display.Matrix("J", found.Jacobian)]);
            yield return new Equations([display.Characteristic(found.Stability)]);
        }

        yield return new Paragraph((detailed ? "" : rest) + Verdict(found.Stability));
        if (index == 0 && equilibria.Family is { } family)
        {
            yield return new Paragraph(Describe(family));
        }
    }

    private RichText Verdict(Stability stability)
    {
        var hurwitz = RichText.Join(
            InlineNotation.Separator(voice.Locale) + " ",
            stability.Hurwitz.Select((value, i) => voice.Name($"Δ{i + 1}") + "\u00A0=\u00A0" + voice.Number(value))
        );
        var zeros =
            stability.Structural == 0
                ? ""
                : " "
                    + voice.Say(
                        $"""
                        Of the zeros, {stability.Structural} {(stability.Structural == 1 ? "belongs" : "belong")} to a
                        total that is conserved or only adds up, and so {(stability.Structural == 1 ? "does" : "do")}
                        not count.
                        """,
                        $"""
                        Sebanyak {stability.Structural} nilai eigen nol berasal dari jumlah yang kekal atau hanya
                        menampung, sehingga tidak diperhitungkan.
                        """
                    );
        var verdict = stability.Kind switch
        {
            StabilityKind.Stable => voice.Say(
                $"""
                Every eigenvalue that counts has a negative real part, so it is
                {Voice.Strong("locally asymptotically stable")}.
                """,
                $"""
                Semua nilai eigen yang diperhitungkan memiliki bagian real negatif, sehingga titik ini
                {Voice.Strong("stabil asimtotik lokal")}.
                """
            ),
            StabilityKind.Unstable => voice.Say(
                $"An eigenvalue has a positive real part, so it is {Voice.Strong("unstable")}.",
                $"Ada nilai eigen dengan bagian real positif, sehingga titik ini {Voice.Strong("tidak stabil")}."
            ),
            _ => voice.Say(
                $"""
                None has a positive real part, but one that counts has a real part of 0, so
                {Voice.Strong("linearisation cannot decide")} its stability.
                """,
                $"""
                Tidak ada yang bagian realnya positif, tetapi ada yang bagian realnya 0, sehingga
                {Voice.Strong("linearisasi tidak dapat menentukan")} kestabilannya.
                """
            ),
        };
        return voice.Say(
                $"The eigenvalues are {display.Eigenvalues(stability)}.",
                $"Nilai eigennya adalah {display.Eigenvalues(stability)}."
            )
            + zeros
            + " "
            + (
                hurwitz.IsEmpty
                    ? ""
                    : voice.Say(
                        $"The Hurwitz determinants, all positive exactly when it is stable, are {hurwitz}.",
                        $"""
                        Determinan Hurwitznya, yang semuanya positif jika dan hanya jika titik ini stabil, adalah
                        {hurwitz}.
                        """
                    ) + " "
            )
            + verdict;
    }

    private RichText Describe(Family family)
    {
        var first = analysis.Equilibria.Required.Found[0].State;
        var tuple =
            "("
            + RichText.Join(
                ", ",
                System
                    .Names.Take(MostValuesShown)
                    .Select((name, i) => family.Free.Contains(i) || first[i] != 0 ? voice.Name(name) : "0")
            )
            + ")";
        var text = voice.Say(
            $"It is one of a family of equilibria {tuple}, in which {Names(family.Free.Take(8))} may be anything.",
            $"""
            Titik ini anggota keluarga titik kesetimbangan {tuple}, dengan {Names(family.Free.Take(8))} bernilai
            sebarang.
            """
        );
        if (family is not { Susceptible: { } susceptible, Edges: [var empty, var edge] })
        {
            return text;
        }

        var (name, critical) = (
            System.SymbolOf(susceptible),
            (family.CriticalFormula is { } formula ? voice.Math(formula) + " = " : "")
                + voice.Number(family.Critical, 6)
        );
        return text
            + " "
            + voice.Say(
                $"""
                They are unstable for {name} > {critical}. The eigenvalues are {display.Eigenvalues(edge.Stability)}
                at that value, and {display.Eigenvalues(empty.Stability)} at {name} = 0.
                """,
                $"""
                Semuanya tidak stabil untuk {name} > {critical}. Nilai eigennya {display.Eigenvalues(edge.Stability)}
                pada nilai itu, dan {display.Eigenvalues(empty.Stability)} pada {name} = 0.
                """
            );
    }

    private IEnumerable<Block> Portrait()
    {
        if (analysis.Plane() is not { } plane)
        {
            yield break;
        }

        var (across, up) = (System.SymbolOf(plane.Across), analysis.Model.Structure.Total(plane.Up));
        RichText[] conditions =
        [
            System.Roles.Infected.Count > 1
                ? voice.Word("the infected in fixed proportions", "perbandingan antarkompartemen terinfeksi tetap")
                : "",
            plane.Takers.Any()
                ? voice.Say(
                    $"{Names(plane.Takers.Take(8))} as the rest of the population",
                    $"{Names(plane.Takers.Take(8))} sebagai sisa populasi"
                )
                : "",
            plane.Held.Count > 0
                ? voice.Say(
                    $"""
                    {Names(plane.Held.Take(8))} held at the
                    {(plane.IsAnchorEndemic ? "highest endemic" : "disease-free")} equilibrium
                    """,
                    $"""
                    {Names(plane.Held.Take(8))} ditahan pada titik kesetimbangan
                    {(plane.IsAnchorEndemic ? "endemik tertinggi" : "bebas penyakit")}
                    """
                )
                : "",
        ];
        var given = voice.List(conditions.Where(condition => !condition.IsEmpty));
        var caption =
            voice.Say(
                $"""
                Phase portrait of {across} and {up}. A filled ring is a stable equilibrium, and an open one any other.
                """,
                $"""
                Potret fase {across} dan {up}. Lingkaran penuh adalah titik kesetimbangan stabil, dan lingkaran kosong
                selainnya.
                """
            )
            + (
                given.IsEmpty
                    ? ""
                    : " "
                        + voice.Say(
                            $"The arrows, nullclines and other starts take {given}.",
                            $"Panah, nulklin, dan lintasan lain digambar dengan {given}."
                        )
            )
            + (
                plane.IsExact
                    ? ""
                    : voice.Word(
                        " The study's own run is a projection, and need not follow them exactly.",
                        " Lintasan studi ini merupakan proyeksi, sehingga tidak selalu mengikutinya."
                    )
            );
        yield return report.Figure("phase", caption, PhasePortrait.Paint(voice, plane, across, up));
    }
}
