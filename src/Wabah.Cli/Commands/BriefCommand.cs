using System.CommandLine;
using System.Text.Json;
using Wabah.Cli.Flags;
using Wabah.Cli.Output;
using Wabah.IO;
using Wabah.Localization;

namespace Wabah.Cli.Commands;

/// <summary><c>wabah brief</c>: writes two pages on a file of cases, and the study behind them.</summary>
internal sealed class BriefCommand : Command
{
    private const string StudyEnding = ".wabah";

    private static readonly Dictionary<string, Disease> Diseases = new(StringComparer.OrdinalIgnoreCase)
    {
        ["covid-19"] = Disease.Covid19,
        ["covid19"] = Disease.Covid19,
        ["covid"] = Disease.Covid19,
        ["influenza"] = Disease.Influenza,
        ["flu"] = Disease.Influenza,
        ["dengue"] = Disease.Dengue,
        ["dbd"] = Disease.Dengue,
        ["measles"] = Disease.Measles,
        ["campak"] = Disease.Measles,
        ["other"] = Disease.Other,
        ["lainnya"] = Disease.Other,
    };

    private static readonly Dictionary<string, SeriesKind> Kinds = new()
    {
        ["counts"] = SeriesKind.Counts,
        ["total"] = SeriesKind.RunningTotal,
        ["level"] = SeriesKind.Level,
    };

    private readonly Argument<string> input = new("FILE") { Description = "A file of cases, or a study (.wabah)" };
    private readonly Option<string> disease = Flag.Text(
        "--disease",
        "NAME",
        "covid-19, influenza, dengue, measles or other [default: other]"
    );
    private readonly Option<string> population = Flag.Text("--population", "N", "How many people the cases are among");
    private readonly Option<string> kind = Flag.Choice(
        "--kind",
        "What the column holds [default: what it looks like]",
        [.. Kinds.Keys]
    );
    private readonly Option<string> imported = Flag.Text(
        "--imported",
        "NAME",
        "A column of cases that were infected elsewhere, which the main column does not include"
    );
    private readonly Option<string> title = Flag.Text("--title", "TEXT", "The title [default: the file's name]");
    private readonly Option<double?> cut = Flag.Positive("--cut", "What if transmission were cut by so many per cent?");
    private readonly DayFlag from = new("--from", "When the cut begins [default: at the last row]");
    private readonly DayFlag until = new("--until", "When the cut ends [default: never]");
    private readonly Option<string> output = Flag.Output("The HTML or .docx file to write [default: FILE-brief.html]");
    private readonly Option<string> language = Flag.Language();
    private readonly Option<bool> json = Flag.Switch("--json", "Write the results as JSON");
    private readonly DataFlags dataFlags = new();
    private readonly ExecutionFlags execution = new();
    private readonly Terminal terminal;

    public BriefCommand(Terminal terminal)
        : base("brief", "Write two pages on whether the cases are growing, and what comes next")
    {
        this.terminal = terminal;
        Add(input);
        this.AddFlags(disease, population, kind, imported, title, cut, from, until, output, language, json);
        execution.AddTo(this);
        dataFlags.AddTo(this);
        SetAction(Run);
    }

    /// <summary>The name itself if it is free or holds this very text, and otherwise one with a number.</summary>
    private static string FindFreeName(string path, string text)
    {
        bool IsTaken(string name) =>
            Directory.Exists(name)
            || (
                File.Exists(name)
                && (new FileInfo(name).Length != Terminal.Utf8.GetByteCount(text) || File.ReadAllText(name) != text)
            );

        return FreeName.Find(path[..^StudyEnding.Length], StudyEnding, IsTaken);
    }

    private static void WriteJson(Utf8JsonWriter writer, BriefResult brief)
    {
        writer.WriteName("trend", brief.Trend);
        writer.WriteEstimate("rt", brief.Rt);
        writer.WriteValue("doubling_days", brief.DoublingDays);
        writer.WriteValue("halving_days", brief.HalvingDays);
        writer.WriteStrings("findings", brief.Findings);
        writer.WriteStrings("cautions", brief.Cautions);
        writer.WriteStrings("assumptions", brief.Assumptions);
        writer.WriteString("reference_date", brief.Forecast?.ReferenceDate.ToString());
        ForecastOutput.WriteForecastsAndScores(writer, brief.Forecast);
    }

    private void Run(ParseResult call)
    {
        var path = call.GetRequiredValue(input);
        var isStudy = path.EndsWith(StudyEnding, StringComparison.OrdinalIgnoreCase);
        var stem = Path.GetFileNameWithoutExtension(path);
        var briefPath = call.GetValue(output)
            ?? Path.Combine(isStudy ? Path.GetDirectoryName(path)! : "", stem + "-brief.html");
        var isPage =
            Path.GetExtension(briefPath).StartsWith(".htm", StringComparison.OrdinalIgnoreCase)
            || WordFile.IsAskedFor(briefPath);
        var studyPath = isStudy
            ? path
            : Path.Combine(isPage ? Path.GetDirectoryName(briefPath)! : "", stem + StudyEnding);

        var locale = CommandLocale.FromTag(call.GetValue(language));
        var options = ReadOptions(call, isStudy) with { Locale = locale, StudyPath = studyPath };
        var brief = ProgressBar.Show(terminal, (progress, cancellation) =>
            isStudy
                ? Study.Load(path).Brief(options, progress, cancellation)
                : DataSource.FromFile(path).Brief(options, progress, cancellation)
        );

        studyPath = isStudy ? path : FindFreeName(studyPath, brief.StudyText);
        OutputFile.ThrowIfInput(briefPath, path, studyPath, brief.Study.DataPath);
        if (!File.Exists(studyPath))
        {
            terminal.Deliver(studyPath, brief.StudyText);
        }

        if (WordFile.IsAskedFor(briefPath))
        {
            WordFile.Save(briefPath, brief.ToDocx(), terminal);
        }
        else
        {
            terminal.Deliver(briefPath, brief.ToHtml());
        }

        terminal.Show(brief.Diagnostics, locale);
        if (briefPath != Terminal.StandardOutput)
        {
            Print(call, brief, briefPath, studyPath, locale);
        }
    }

    private void Print(ParseResult call, BriefResult brief, string briefPath, string studyPath, Locale locale)
    {
        if (call.GetValue(json))
        {
            JsonOutput.Write(terminal.Stream, brief.Diagnostics, writer =>
            {
                writer.WriteString("brief", briefPath);
                writer.WriteString("study", studyPath);
                WriteJson(writer, brief);
            });
            return;
        }

        terminal.PrintLine(brief.Study.Title);
        terminal.PrintList(brief.Findings);
        terminal.PrintLine(locale.Word("Cautions about the data"));
        terminal.PrintList(brief.Cautions);
        terminal.PrintLine(locale.Word("What was assumed"));
        terminal.PrintList(brief.Assumptions);
        terminal.PrintLine(locale.Word($"Brief: {briefPath}"));
        terminal.PrintLine(locale.Word($"Study: {studyPath}"));
    }

    private BriefOptions ReadOptions(ParseResult call, bool isStudy)
    {
        Option[] ofStudies = [cut, from, until, output, language, json, .. execution.All];
        var given = Options.Where(option => call.GetResult(option) is { Implicit: false });
        if (isStudy && given.Except(ofStudies).FirstOrDefault() is { } misplaced)
        {
            throw CommandLine.BadOption(
                $"{misplaced.Name} goes with a file of cases, and a study says that itself",
                "change it in the study, or give the file of cases"
            );
        }

        var name = call.GetValue(disease) ?? "other";
        if (!Diseases.TryGetValue(name, out var known))
        {
            throw CommandLine.BadOption(
                $"Wabah does not know the usual periods of {name}",
                "write  --disease covid-19, influenza, dengue, measles  or  other"
            );
        }

        var options = new BriefOptions
        {
            Disease = known,
            PopulationText = call.GetValue(population),
            Data = dataFlags.Read(call),
            Kind = call.GetValue(kind) is { } held ? Kinds[held] : null,
            ImportedColumn = call.GetValue(imported),
            Title = call.GetValue(title),
            Cut = ReadCut(call),
        };
        return execution.Apply(call, options);
    }

    private TransmissionCut? ReadCut(ParseResult call)
    {
        // Whether the rows have dates is not known yet, so the flag's own form decides.
        TimePoint? Read(DayFlag flag) =>
            flag.Read(call, hasDates: call.GetValue(flag)?.All(char.IsAsciiDigit) == false);

        if (call.GetValue(cut) is { } percent)
        {
            return new TransmissionCut(percent) { From = Read(from), Until = Read(until) };
        }

        if ((call.GetValue(from) ?? call.GetValue(until)) is not null)
        {
            throw CommandLine.BadOption("--from and --until say when a cut holds", "add  --cut 30");
        }

        return null;
    }
}
