using Wabah.Models;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Results;

namespace Wabah.Reports.Chapters;

/// <summary>The scenarios side by side.</summary>
internal sealed class ScenariosChapter(RunManuscript report)
{
    private readonly Voice voice = report.Voice;
    private readonly IReadOnlyList<Overview> all = report.Result.Overviews;

    public IEnumerable<Block> Blocks()
    {
        if (all.Count < 2)
        {
            yield break;
        }

        var scenario = report.Words("Scenario", "Skenario");
        yield return report.Table(
            voice.Word("What each scenario changes.", "Yang diubah oleh setiap skenario."),
            [
                scenario,
                report.Words("Differs from the baseline in", "Perbedaan dari skenario dasar"),
                report.Words("Meaning", "Keterangan"),
            ],
            all.Skip(1).Select(other => new[] { other.Run.Name, Changes(other.Run), other.Run.Model.Description ?? "" })
        );
        yield return Picture();
        yield return Outcomes(scenario);
        yield return Differences(scenario);
    }

    private RichText Changes(ScenarioResult run)
    {
        var (given, baseline) = (run.Model.Assumptions, report.Result.Study.Baseline);
        bool Differs(Definition line, string name) =>
            line.InScenario
            && !(
                !line.Value.Names().Any()
                && baseline.Variations.GetValueOrDefault(name) == Variation.None
                && baseline.Start.TryGetValue(name, out var value)
                && value == run.Model.AtStart(line.Value)
            );
        List<RichText> changes =
        [
            .. given
                .Definitions.Where(line => Differs(line, line.Name))
                .Select(line => voice.Name(line.Name) + "\u00A0=\u00A0" + voice.Math(line.Value)),
            .. given
                .Initials.Where(line => Differs(line, StartValue.NameFor(line.Name)))
                .Select(line => voice.Name(StartValue.NameFor(line.Name)) + "\u00A0=\u00A0" + voice.Math(line.Value)),
            .. given
                .Overrides.Where(line => line.InScenario)
                .Select(line => ParametersChapter.Describe(voice, run.Model, line)),
            .. given.Jumps.Where(line => line.InScenario).Select(line => ParametersChapter.Describe(voice, run, line)),
        ];
        return changes.Count > 0 ? RichText.Join("; ", changes) : voice.Word("nothing", "tidak ada");
    }

    private Figure Picture()
    {
        List<Chart> charts = [new(report.HeadlineTitle(), report.Overlay(all[0].Quantity))];
        var caption = voice.Say($"{all[0].Quantity} in each scenario", $"{all[0].Quantity} pada setiap skenario");
        if (all[0].Infections is { } infections)
        {
            charts.Add(new Chart(voice.Word("Total infected", "Total terinfeksi"), report.Overlay(infections)));
            caption += voice.Word(
                " (left), and the running total of new infections (right)",
                " (kiri), dan jumlah kumulatif infeksi baru (kanan)"
            );
        }

        return report.Figure("scenarios", caption + ".", ChartPainter.Paint(voice, charts, charts.Count, 270));
    }

    private Table Outcomes(Column scenario)
    {
        var (quantity, level) = (all[0].Quantity, all[0].EndLevel);
        Column[] columns =
        [
            scenario,
            report.Figures("Peak", "Puncak"),
            voice.IsDated ? report.Figures("Peak date", "Tanggal puncak") : report.Figures("Peak time", "Waktu puncak"),
            report.Figures("Total infected", "Total terinfeksi"),
            voice.IsDated
                ? report.Figures("End date", "Tanggal berakhir")
                : report.Figures("End time", "Waktu berakhir"),
        ];
        var rows = all.Select(other =>
            new RichText[]
            {
                voice.Scenario(other.Run.Model),
                (other.PeaksAtEnd ? "≥\u00A0" : "") + voice.Number(other.Peak.Value),
                other.PeaksAtEnd ? voice.Word("not yet", "belum") : voice.Cell(other.Peak.Time),
                other.TotalInfected is null ? "" : voice.Number(other.TotalInfected),
                other.End is null && other.Peak.Value >= level
                    ? voice.Word("not yet", "belum")
                    : voice.Cell(other.End) + (other.Returns ? voice.Word(", but returns", ", lalu kembali") : ""),
            }
        );
        return report.Table(
            voice.Say($"Outcomes for {quantity} in each scenario.", $"Hasil untuk {quantity} pada setiap skenario."),
            columns,
            rows
        ) with
        {
            Note = voice.Say(
                $"""
                The end is when {quantity} first falls below {level} after its peak. The total counts the new
                infections that flow in up to {voice.Moment(voice.Timeline.End)}, without those infected at the start
                or added by a jump.
                """,
                $"""
                Wabah dianggap berakhir saat {quantity} pertama kali turun di bawah {level} setelah puncaknya. Total
                mencakup aliran infeksi baru hingga {voice.Moment(voice.Timeline.End)}, tanpa yang sudah terinfeksi di
                awal atau yang ditambahkan oleh lompatan.
                """
            ),
        };
    }

    private Table Differences(Column scenario)
    {
        var days = voice.IsDated ? voice.Word(" (days)", " (hari)") : "";
        string WithShare(double cut, double whole) =>
            voice.Number(cut) + (whole > 0 ? $" ({voice.Number(100 * cut / whole, 3)}\u00A0%)" : "");
        Column[] columns =
        [
            scenario,
            report.Figures("Cases averted", "Kasus tercegah"),
            report.Figures("Peak cut by", "Penurunan puncak"),
            report.Figures($"Peak delay{days}", $"Penundaan puncak{days}"),
            report.Figures($"End delay{days}", $"Penundaan akhir{days}"),
        ];
        var rows = all.Skip(1)
            .Select(other => (other.Run.Name, Gain: other.From(all[0])))
            .Select(row =>
                new RichText[]
                {
                    row.Name,
                    row.Gain.CasesAverted is { } averted ? WithShare(averted, all[0].TotalInfected!.Value) : "",
                    WithShare(row.Gain.PeakCut, all[0].Peak.Value),
                    voice.Number(row.Gain.PeakDelay, 3),
                    voice.Number(row.Gain.EndDelay, 3),
                }
            );
        return report.Table(
            voice.Word("Differences from the baseline.", "Selisih terhadap skenario dasar."),
            columns,
            rows
        ) with
        {
            Note = voice.Word(
                "A negative figure means more cases, a higher peak or an earlier time. A dash means that one "
                    + "of the two times is not reached.",
                "Angka negatif berarti kasus lebih banyak, puncak lebih tinggi, atau waktu lebih awal. Tanda "
                    + "hubung berarti salah satu waktunya belum tercapai."
            ),
        };
    }
}
