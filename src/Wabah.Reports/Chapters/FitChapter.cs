using Wabah.Algebra;
using Wabah.Ensembles;
using Wabah.Inference;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The estimates, how they were got, how well they fit, and how sure their consequences are.</summary>
internal sealed class FitChapter(Manuscript report, Fit fit)
{
    private readonly Voice voice = report.Voice;
    private readonly Problem problem = fit.Problem;

    public IEnumerable<Block> Blocks(bool withFigures)
    {
        var figures = withFigures ? new FitFigures(report, fit) : null;
        yield return new Paragraph(Method());
        yield return Estimates();
        if (fit.Counted.Count > 0)
        {
            yield return Arithmetic();
        }

        if (fit.Stages.Count > 1 && !HasR0Column)
        {
            yield return report.Table(
                voice.Say($"{Display.R0} in each period.", $"{Display.R0} pada setiap periode."),
                [report.Figures("From", "Mulai"), new(voice.Math(Display.R0), true)],
                fit.Stages.Select(stage => new RichText[] { voice.Cell(stage.From), Interval(stage.R0) })
            );
        }

        foreach (var figure in figures?.Rates().Concat(figures.Chains()) ?? [])
        {
            yield return figure;
        }

        yield return Quality();
        foreach (var figure in figures?.Data() ?? [])
        {
            yield return figure;
        }

        yield return Outlooks();
        foreach (var figure in figures?.Course() ?? [])
        {
            yield return figure;
        }
    }

    /// <summary>With one changing rate, each of its rows can show R0 too.</summary>
    private bool HasR0Column =>
        problem.Unknowns.Where(unknown => unknown.Changes).DistinctBy(unknown => unknown.Line).Count() == 1;

    private string Interval(Estimate? estimate) =>
        estimate is { } known && !double.IsNaN(known.Value) ? FitFindings.Interval(voice, known) : "";

    private RichText Method() =>
        fit.Kind switch
        {
            IntervalKind.Poisson => voice.Word(
                "Each rate is the number of events over the person-time at risk, both taken from the data. The "
                    + "intervals are exact for a Poisson number of events.",
                "Setiap laju adalah jumlah kejadian dibagi waktu-orang yang berisiko, keduanya diambil dari "
                    + "data. Selangnya eksak untuk jumlah kejadian yang menyebar Poisson."
            ),
            IntervalKind.Posterior => voice.Say(
                $"""
                The posterior was sampled by {fit.Chains.Count} Metropolis–Hastings chains, with {fit.Chains[0].Count}
                draws from each after a warm-up and the seed {fit.Options.Seed}. The estimates are its medians, unless
                those together fit badly, and the intervals hold its middle {95.0:%0}. A prior is flat on its range
                unless one is given.
                """,
                $"""
                Sebaran posterior dicuplik dengan {fit.Chains.Count} rantai Metropolis–Hastings, masing-masing
                {fit.Chains[0].Count} sampel setelah pemanasan, dengan benih acak {fit.Options.Seed}. Dugaannya adalah
                median, kecuali jika gabungannya tidak cocok dengan data, dan selangnya memuat {95.0:%0} bagian tengah.
                Prior dianggap seragam pada rentangnya jika tidak diberikan.
                """
            ),
            _ => voice.Word(
                "The estimates have the highest likelihood that a search of the whole ranges found. ",
                "Dugaan ini memiliki kemungkinan (likelihood) tertinggi yang ditemukan pada seluruh rentang. "
            )
                + (
                    fit.Kind == IntervalKind.Profile
                        ? voice.Word(
                            "Their intervals come from the profile likelihood.",
                            "Selangnya berasal dari profil kemungkinan."
                        )
                        : voice.Word(
                            "With so many values, their intervals are approximate ones from the curvature of "
                                + "the likelihood.",
                            "Karena nilainya banyak, selangnya merupakan hampiran dari kelengkungan fungsi kemungkinan."
                        )
                ),
        }
        + voice.Word(
            " All take the model and its other values as true.",
            " Semuanya menganggap model dan nilai lainnya benar."
        );

    private Table Estimates()
    {
        Column[] columns =
        [
            report.Words("Parameter", "Parameter"),
            report.Figures("From", "Mulai"),
            report.Figures("Estimate (95 % interval)", "Dugaan (selang 95 %)"),
            new(voice.Math(Display.R0), true),
            report.Words("Range or prior", "Rentang atau prior"),
            report.Figures("R-hat", "R-hat"),
            report.Figures("Effective draws", "Sampel efektif"),
        ];
        var rows = problem.Unknowns.Select(
            (unknown, j) =>
                new RichText[]
                {
                    voice.Name(unknown.Line.Name),
                    unknown.Changes ? voice.Cell(unknown.From) : "",
                    Interval(fit.Estimates[j]),
                    unknown.Changes && HasR0Column
                        ? Interval(fit.Stages.FirstOrDefault(stage => stage.From == unknown.From)?.R0)
                        : "",
                    unknown.Period > 0 ? ""
                    : fit.Method == FitMethod.Mcmc && unknown.Line.Prior is { } prior ? prior.Text
                    : string.Join(
                        '\u00A0',
                        voice.Number(unknown.Line.Low),
                        voice.Word("to", "s.d."),
                        voice.Number(unknown.Line.High)
                    ),
                    fit.Mixing.Count > 0 ? voice.Locale.Fixed(fit.Mixing[j].RHat, 3) : "",
                    fit.Mixing.Count > 0 ? voice.Locale.Fixed(fit.Mixing[j].EffectiveSize, 0) : "",
                }
        );
        RichText[][] r0 = fit.Stages is [var only]
            ?
            [
                [voice.Math(Display.R0), "", Interval(only.R0), "", "", "", ""],
            ]
            : [];
        return report.Table(voice.Word("The estimates.", "Hasil pendugaan."), columns, rows.Concat(r0));
    }

    private Table Arithmetic() =>
        report.Table(
            voice.Word("The counting.", "Rincian hitungan."),
            [
                report.Words("Parameter", "Parameter"),
                report.Figures("From", "Mulai"),
                report.Words("Flow", "Aliran"),
                report.Figures("Time", "Lama"),
                report.Words("At risk", "Berisiko"),
                report.Figures("Events and person-time", "Kejadian dan waktu-orang"),
            ],
            problem.Unknowns.Zip(fit.Counted, (unknown, rate) =>
                new RichText[]
                {
                    voice.Name(unknown.Line.Name),
                    unknown.Changes ? voice.Cell(unknown.From) : "",
                    rate.Flows.Replace("->", "→", StringComparison.Ordinal),
                    voice.Number(rate.Time),
                    voice.Math(rate.AtRisk),
                    string.Join(
                        " / ",
                        (rate.IsDuration ? new[] { rate.Exposure, rate.Events } : [rate.Events, rate.Exposure]).Select(
                            part => voice.Number(part, 6)
                        )
                    ) + $" = {voice.Number(rate.Estimate.Value)}",
                }
            )
        ) with
        {
            Note = voice.Word(
                "The person-time adds up what is at risk from row to row, by the trapezoid rule.",
                "Waktu-orang adalah jumlah besaran yang berisiko dari baris ke baris, menurut aturan trapesium."
            ),
        };

    private Table Quality()
    {
        string Percent(double value) => double.IsNaN(value) ? "" : voice.Locale.Percent(value);
        RichText Errors(Judgement judged) =>
            judged.Series.IsPoisson ? "Poisson"
            : judged.Series.IsNormal
                ? voice.Say(
                    $"normal, {new Symbol("σ")} = {judged.Scale}",
                    $"normal, {new Symbol("σ")} = {judged.Scale}"
                )
            : judged.Scale >= ObservedSeries.MostK
                ? voice.Word("negative binomial, no wider than Poisson", "binomial negatif, setara Poisson")
            : voice.Say(
                $"negative binomial, {new Symbol("k")} = {judged.Scale}",
                $"binomial negatif, {new Symbol("k")} = {judged.Scale}"
            );
        Column[] columns =
        [
            report.Words("Series", "Deret"),
            report.Words("Errors", "Galat"),
            report.Figures("Rows", "Baris"),
            report.Figures("MAPE in sample", "MAPE dalam sampel"),
            report.Figures("MAPE held out", "MAPE luar sampel"),
            report.Figures("Naive MAPE", "MAPE naif"),
        ];
        var rows = Judgement
            .Of(fit)
            .Select(judged =>
                new[]
                {
                    voice.Math(judged.Series.Observation.Quantity),
                    Errors(judged),
                    voice.Number(judged.Series.Rows.Length),
                    Percent(judged.Mape),
                    Percent(judged.HeldOutMape),
                    Percent(judged.NaiveMape),
                }
            );
        var (likelihood, aic) = (voice.Locale.Fixed(fit.LogLikelihood, 2), voice.Locale.Fixed(fit.Aic, 2));
        var caption = double.IsNaN(fit.Aic)
            ? voice.Word("How well the model fits.", "Kecocokan model.")
            : voice.Say(
                $"""
                How well the model fits. The log-likelihood is {likelihood}, and with {problem.Freedom} values
                estimated the AIC is {aic}.
                """,
                $"""
                Kecocokan model. Log-kemungkinannya {likelihood}, dan dengan {problem.Freedom} nilai yang diduga,
                AIC-nya {aic}.
                """
            );
        return report.Table(caption, columns, rows) with
        {
            Note = voice.Word(
                "A figure in sample comes from the rows that were fitted, and flatters the model as a "
                    + "forecast. The naive forecast repeats the last fitted row, or for a running total its last "
                    + "step.",
                "Angka dalam sampel berasal dari baris yang dipakai untuk menduga, sehingga terlalu optimistis "
                    + "sebagai ukuran ramalan. Ramalan naif mengulang baris terakhir, atau pertambahan terakhir "
                    + "untuk data kumulatif."
            ),
        };
    }

    private Table Outlooks()
    {
        var (all, quantity) = (fit.Projection.Outlooks, report.Study.Structure.Total(report.Study.Roles.Headline));
        (string Name, Func<Outlook, string> Cell)[] lines =
        [
            (voice.Word("Peak", "Puncak"), own => Interval(own.Peak)),
            (voice.Word("Time of the peak", "Waktu puncak"), own => FitFindings.When(voice, own.PeakTime)),
            (voice.Word("End", "Waktu berakhir"), own => FitFindings.When(voice, own.End)),
            (voice.Word("Total infected", "Total terinfeksi"), own => Interval(own.Total)),
            (voice.Word("Cases averted", "Kasus tercegah"), own => Interval(own.Averted)),
            (voice.Word("Peak cut by", "Penurunan puncak"), own => Interval(own.PeakCut)),
        ];
        var rows = all.SelectMany(own =>
            lines
                .Where(line => line.Cell(own).Length > 0)
                .Select(
                    (line, i) =>
                        new RichText[]
                        {
                            i == 0 && all.Count > 1 ? voice.Scenario(own.Scenario) : "",
                            line.Name,
                            line.Cell(own),
                        }
                )
        );
        var source =
            fit.Method == FitMethod.Likelihood
                ? voice.Word(
                    "refits to simulated data (a parametric bootstrap)",
                    "pendugaan ulang pada data simulasi (bootstrap parametrik)"
                )
                : voice.Word("draws of the parameters", "sampel parameter");
        return report.Table(
            voice.Say(
                $"Outcomes for {quantity}, with the fit's uncertainty.",
                $"Hasil untuk {quantity}, beserta ketidakpastian pendugaan."
            ),
            [
                report.Words("Scenario", "Skenario"),
                report.Words("Outcome", "Besaran"),
                report.Figures("Estimate (95 % interval)", "Dugaan (selang 95 %)"),
            ],
            rows
        ) with
        {
            Note = voice.Say(
                $"From {fit.Draws.Count} {source}. After the last fitted row, the last rates are taken to go on.",
                $"Dari {fit.Draws.Count} {source}. Sesudah baris terakhir, laju yang terakhir dianggap berlanjut."
            ),
        };
    }
}
