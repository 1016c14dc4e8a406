using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Workbench;

/// <summary>
/// One open page: its study, the latest results, and its jobs. All of it is touched on the page's own thread.
/// </summary>
internal sealed class WorkbenchSession(StudyFolder studyFolder, Browser browser) : IDisposable
{
    private bool isRefreshRequested;
    private bool isRefreshing;
    private CancellationTokenSource? refreshCancellation;
    private DateTime dataWriteTime;

    public event Action? Changed;

    public StudyFolder StudyFolder => studyFolder;

    public Browser Browser => browser;

    public Locale Locale { get; set; } = Locale.English;

    public StudyFile File { get; set; } = null!;

    public ResultTab ResultTab { get; private set; } = ResultTab.All[0];

    /// <summary>The last results that there were. They are stale while the text has errors.</summary>
    public StudyPreview? Preview { get; private set; }

    public IReadOnlyList<Diagnostic> Diagnostics { get; private set; } = [];

    public bool IsStale => Diagnostics.Any(diagnostic => diagnostic.Severity == Severity.Error);

    public IReadOnlyList<Slider> Sliders { get; private set; } = [];

    public Job? Job { get; private set; }

    /// <summary>By the job's name.</summary>
    public Dictionary<string, JobOutput> JobOutputs { get; } = [];

    /// <summary>What last went wrong outside the text, as with a file.</summary>
    public Diagnostic? BannerError { get; set; }

    public string Word(MessageTemplate english, string? context = null) => Locale.Word(english, context);

    public string Link(string? study, Locale? locale = null) =>
        $"/?lang={(locale ?? Locale).Tag}" + (study is null ? "" : $"&study={Uri.EscapeDataString(study)}");

    /// <summary>Does something with files, and shows its fault if it has one.</summary>
    public bool Try(Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (Exception fault) when (fault is StudyException or IOException or UnauthorizedAccessException)
        {
            BannerError = (fault as StudyException)?.Diagnostics[0]
                ?? new(
                    DiagnosticCode.CannotWrite,
                    null,
                    fault.Message,
                    LocalizedText.Of("check the folder's permissions and its room")
                );
            return false;
        }
        finally
        {
            Changed?.Invoke();
        }
    }

    /// <summary>True if the text is safe on disk.</summary>
    public bool Edit(string text, string? from = null)
    {
        var isKept = Try(from is null ? () => File.Edit(text) : () => File.Resume(text, from));
        _ = Refresh();
        return isKept;
    }

    public Task ShowTab(ResultTab resultTab)
    {
        ResultTab = resultTab;
        return Refresh();
    }

    /// <summary>Notices what other programs have done to the study and its data.</summary>
    public async Task PollFiles()
    {
        var theirs = File.ConflictingText;
        var wasSaved = File.IsSaved;
        var follows = false;
        var written = dataWriteTime;
        try
        {
            follows = File.Synchronize();
            written = Preview?.Study.DataPath is { } data
                ? System.IO.File.GetLastWriteTimeUtc(studyFolder[data])
                : default;
        }
        catch (StudyException)
        {
            // A file that is being written may not open for a moment. Saving looks again.
        }

        await (follows ? browser.Call("follow", File.Text) : Task.CompletedTask);
        if (follows || written != dataWriteTime)
        {
            foreach (
                var (name, result) in written != dataWriteTime && dataWriteTime != default ? JobOutputs.ToList() : []
            )
            {
                JobOutputs[name] = result with { Text = null, TextWithEstimates = null };
            }

            dataWriteTime = written;
            await Refresh();
        }
        else if (theirs != File.ConflictingText || wasSaved != File.IsSaved || Job is not null)
        {
            Changed?.Invoke();
        }
    }

    /// <summary>
    /// Works out the latest text. Edits that come meanwhile are taken together, and cut a slow run short.
    /// </summary>
    public async Task Refresh()
    {
        isRefreshRequested = true;
        refreshCancellation?.CancelAfter(TimeSpan.FromSeconds(1));
        if (isRefreshing)
        {
            return;
        }

        for (isRefreshing = true; isRefreshRequested; )
        {
            using var patience = refreshCancellation = new CancellationTokenSource(studyFolder.EditLimit);
            var text = File.Text;
            var resultTab = ResultTab;
            isRefreshRequested = false;
            var (studyPreview, faults) = await Job.RunInBackground(
                cancellation => StudyPreview.Create(Parse(text), resultTab, Locale, cancellation),
                studyFolder.EditLimit,
                patience.Token
            );
            refreshCancellation = null;
            if (!(isRefreshRequested && patience.IsCancellationRequested))
            {
                Preview = studyPreview ?? Preview;
                Diagnostics = studyPreview?.Result.Diagnostics ?? faults;
                Sliders = studyPreview is null ? Sliders : Slider.CreateAll(studyPreview.Study, Sliders);
                Changed?.Invoke();
            }
        }

        isRefreshing = false;
    }

    /// <summary>Runs a job on the text as it stands, and gives its result unless it was cancelled.</summary>
    public async Task<JobOutput?> RunJob(string name, Func<StudyJobs, JobOutput> work)
    {
        if (Job is not null)
        {
            return null;
        }

        using var job = Job = new Job(name, studyFolder.JobLimit);
        var text = File.Text;
        Changed?.Invoke();
        var (found, faults) = await job.Run(() => work(new StudyJobs(Parse(text), Locale, job)));
        var result = job.IsCancelled ? null : JobOutputs[name] = (found ?? new([], faults)) with { Text = text };
        Job = null;
        Changed?.Invoke();
        return result;
    }

    /// <summary>Has the editor add lines, so that undo takes them back.</summary>
    public Task AppendLines(string lines) => browser.Call("setText", File.Text.TrimEnd() + "\n\n" + lines + "\n");

    public void Dispose()
    {
        isRefreshRequested = false;
        refreshCancellation?.Cancel();
        Job?.Cancel();
    }

    private Study Parse(string text) => Study.Parse(text, File.Name, new StudyOptions { Folder = studyFolder.Root });
}
