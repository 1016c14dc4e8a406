using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Workbench;

/// <summary>
/// The state of one open page: its study, the latest results, and its jobs. The components read it, and draw themselves
/// again when it raises <see cref="Changed"/>.
/// </summary>
/// <remarks>Blazor makes one call at a time on a page, so nothing here needs a lock.</remarks>
internal sealed class WorkbenchSession(StudyFolder folder, Browser browser, FinishedJobs finished) : IDisposable
{
    private Dictionary<JobKind, JobOutput> jobOutputs = [];
    private RememberedFit fit = new();
    private bool isRefreshRequested;
    private bool isRefreshing;
    private CancellationTokenSource? refreshCancellation;
    private CancellationTokenSource? slowCancellation;
    private DateTime dataWriteTime;

    public event Action? Changed;

    public StudyFolder Folder => folder;

    public Browser Browser => browser;

    public Locale Locale { get; set; } = Locale.English;

    /// <summary>The open study. It is not set on the start page.</summary>
    public StudyFile File { get; set; } = null!;

    public ResultTab Tab { get; private set; } = ResultTab.Curves;

    public PageView View { get; } = new();

    /// <summary>The results of the last text that ran.</summary>
    public StudyPreview? Preview { get; private set; }

    /// <summary>The errors and warnings of the latest text.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; private set; } = [];

    /// <summary>Whether the text has errors, so that the preview is of an earlier text.</summary>
    public bool IsStale => Diagnostics.Any(diagnostic => diagnostic.Severity == Severity.Error);

    /// <summary>Whether results that need a fit or a forecast are being worked out, which may take a while.</summary>
    public bool IsFitting { get; private set; }

    public IReadOnlyList<Slider> Sliders { get; private set; } = [];

    /// <summary>The job that is running. There is only one at a time.</summary>
    public Job? Job { get; private set; }

    public bool CanStartJob => !IsStale && Job is null;

    /// <summary>The last output of each kind of job.</summary>
    public IReadOnlyDictionary<JobKind, JobOutput> JobOutputs => jobOutputs;

    /// <summary>What last went wrong outside the text, as with a file. A banner shows it until it is closed.</summary>
    public Diagnostic? BannerError { get; private set; }

    /// <summary>Translates words into the page's language.</summary>
    public string Word(MessageTemplate english, string? context = null) => Locale.Word(english, context);

    /// <summary>The address of a study's page, or for null of the start page.</summary>
    public string AddressOf(string? study, Locale? locale = null)
    {
        var startPage = $"/?lang={(locale ?? Locale).Tag}";
        return study is null ? startPage : $"{startPage}&study={Uri.EscapeDataString(study)}";
    }

    /// <summary>Opens a study, with whatever its jobs have found on an earlier page.</summary>
    public void Open(string name)
    {
        File = new StudyFile(folder, name);
        if (finished.Find(File.FullPath) is { } kept)
        {
            dataWriteTime = kept.DataWriteTime;
            jobOutputs = kept.Outputs.ToDictionary(entry => entry.Key, entry => entry.Value.In(Locale));
        }
    }

    public Task ShowFileName()
    {
        KeepJobs();
        return browser.ShowFileName(File.Name, AddressOf(File.Name), File.FullPath);
    }

    /// <summary>Shows an error in the banner, or for null closes it.</summary>
    public void SetBanner(Diagnostic? error)
    {
        BannerError = error;
        Changed?.Invoke();
    }

    /// <summary>Does something with files, and says whether it worked. If not, the banner says why.</summary>
    public bool Try(Action work)
    {
        try
        {
            work();
            Changed?.Invoke();
            return true;
        }
        catch (StudyException failure)
        {
            SetBanner(failure.Diagnostics[0]);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            var help = LocalizedText.Of("check the folder's permissions and its room");
            SetBanner(new Diagnostic(DiagnosticCode.CannotWrite, null, fault.Message, help));
        }

        return false;
    }

    /// <summary>
    /// Takes the editor's text, and starts to work out its results. True if the text is safe on disk.
    /// </summary>
    /// <param name="text">The new text.</param>
    /// <param name="editedFrom">
    /// For text that the browser kept while the server was down, what it was edited from.
    /// </param>
    public bool Edit(string text, string? editedFrom)
    {
        browser.KnownText = text;
        var isOnDisk = editedFrom is null ? Try(() => File.Edit(text)) : Try(() => File.Resume(text, editedFrom));
        _ = Refresh();
        return isOnDisk;
    }

    /// <summary>Has the editor add lines at the end, so that undo takes them back.</summary>
    public Task AppendLines(IEnumerable<string> lines) =>
        browser.EditText($"{File.Text.TrimEnd()}\n\n{string.Join('\n', lines)}\n");

    /// <summary>
    /// Has the editor take a new text that is made from the present one. If that fails, the banner says why.
    /// </summary>
    public Task Rewrite(Func<Study, string> write)
    {
        var text = "";
        BannerError = null;
        return Try(() => text = write(Parse(File.Text))) ? browser.EditText(text) : Task.CompletedTask;
    }

    public Task ShowTab(ResultTab tab)
    {
        Tab = tab;
        return Refresh();
    }

    public void ChangeView(Action<PageView> change)
    {
        change(View);
        Changed?.Invoke();
    }

    /// <summary>A presentation opens on its curves. When it ends, any other tab stays open.</summary>
    public Task SetPresenting(bool isPresenting)
    {
        var showsCurves = isPresenting || Tab == View.CurvesTab;
        ChangeView(view => view.SetPresenting(isPresenting, Preview?.Study));
        return showsCurves ? ShowTab(View.CurvesTab) : Task.CompletedTask;
    }

    /// <summary>
    /// Notices what other programs have done to the study and its data, and redraws a job's progress.
    /// </summary>
    public async Task PollFiles()
    {
        var previousConflict = File.ConflictingText;
        var wasSaved = File.IsSaved;
        var hasNewData = false;
        try
        {
            File.Synchronize();
            hasNewData = CheckDataFile();
        }
        catch (StudyException)
        {
            // A file that is being written may not open for a moment. Saving checks it again.
        }

        // The browser's answer is not awaited, since none comes while the connection is down.
        var hasNewText = File.Text != browser.KnownText;
        if (hasNewText)
        {
            _ = browser.ShowServerText(File.Text);
        }

        if (hasNewText || hasNewData)
        {
            await Refresh();
        }
        else if (previousConflict != File.ConflictingText || wasSaved != File.IsSaved || Job is not null)
        {
            Changed?.Invoke();
        }
    }

    /// <summary>Runs a job on the text as it stands. Null if it was cancelled, or another was running.</summary>
    public async Task<JobOutput?> RunJob(JobKind kind, Func<StudyJobs, JobOutput> work)
    {
        if (Job is not null)
        {
            return null;
        }

        using var job = new Job(TimeLimits.Job);
        var text = File.Text;
        Job = job;
        Changed?.Invoke();

        var attempt = await job.Run(() => work(new StudyJobs(Parse(text), Locale, job, fit)).In(Locale));
        JobOutput? output = null;
        if (!job.IsCancelled)
        {
            var found = attempt.Value ?? new JobOutput([], attempt.Errors);
            output = found with { SourceText = text };
            jobOutputs[kind] = output;
            KeepJobs();
        }

        Job = null;
        Changed?.Invoke();
        return output;
    }

    public void Dispose()
    {
        isRefreshRequested = false;
        refreshCancellation?.Cancel();
        DropSlowChapters();
        Job?.Cancel();
    }

    private void KeepJobs()
    {
        var withResults = jobOutputs.Where(entry => entry.Value.Compose is not null).ToDictionary();
        if (withResults.Count > 0)
        {
            finished.Keep(File.FullPath, new KeptJobs(withResults, dataWriteTime));
        }
    }

    /// <summary>
    /// True if the data file has been written since the last check. The jobs' outputs are then out of date.
    /// </summary>
    private bool CheckDataFile()
    {
        var dataPath = Preview?.Study.DataPath;
        var writeTime = dataPath is null ? default : System.IO.File.GetLastWriteTimeUtc(folder.Resolve(dataPath));
        if (Preview is null || writeTime == dataWriteTime)
        {
            return false;
        }

        var isFirstCheck = dataWriteTime == default;
        dataWriteTime = writeTime;
        if (!isFirstCheck)
        {
            fit = new RememberedFit();
            foreach (var (kind, output) in jobOutputs.ToList())
            {
                jobOutputs[kind] = output with { SourceText = null, TextWithEstimates = null };
            }
        }

        return true;
    }

    /// <summary>
    /// Works out the results of the latest text. Only one text is worked on at a time: edits that come meanwhile are
    /// taken together in the next round, and cut a slow round short.
    /// </summary>
    public async Task Refresh()
    {
        isRefreshRequested = true;
        DropSlowChapters();
        refreshCancellation?.CancelAfter(TimeLimits.OutdatedPreview);
        if (isRefreshing)
        {
            return;
        }

        isRefreshing = true;
        while (isRefreshRequested)
        {
            isRefreshRequested = false;
            await RefreshOnce(File.Text, Tab);
        }

        isRefreshing = false;
        if (Preview is { AreSlowChaptersPending: true } preview)
        {
            _ = AddSlowChapters(preview);
        }
    }

    /// <summary>Works out the slow chapters after the other results are shown. Any edit drops them.</summary>
    private async Task AddSlowChapters(StudyPreview preview)
    {
        await Task.Delay(preview.Tab.PauseBeforeSlowChapters);
        bool IsCurrent() => !isRefreshing && ReferenceEquals(Preview, preview);
        if (!IsCurrent() || slowCancellation is not null)
        {
            return;
        }

        var limit = preview.Tab.SlowChaptersTimeLimit;
        using var timeout = new CancellationTokenSource(limit);
        slowCancellation = timeout;
        var attempt = await BackgroundWork.Start(
            cancellation => preview.WithSlowChapters(Locale, cancellation),
            limit,
            timeout.Token
        );
        if (slowCancellation != timeout)
        {
            return;
        }

        slowCancellation = null;
        if (IsCurrent())
        {
            Preview = attempt.Value
                ?? preview with
                {
                    SlowChapters = [],
                    AreSlowChaptersPending = false,
                    SlowChaptersError = attempt.Errors[0],
                };
            Changed?.Invoke();
        }
    }

    private void DropSlowChapters()
    {
        slowCancellation?.Cancel();
        slowCancellation = null;
    }

    private async Task RefreshOnce(string text, ResultTab tab)
    {
        var hasFitLines = text.Split('\n').Any(line => line.TrimStart().StartsWith("fit ", StringComparison.Ordinal));
        IsFitting = hasFitLines || tab == ResultTab.Brief;
        if (IsFitting)
        {
            Changed?.Invoke();
        }

        var limit = IsFitting ? TimeLimits.FittedPreview : TimeLimits.Preview;
        using var timeout = new CancellationTokenSource(limit);
        refreshCancellation = timeout;
        var attempt = await BackgroundWork.Start(
            cancellation => StudyPreview.Create(Parse(text), tab, Locale, fit, cancellation),
            limit,
            timeout.Token
        );
        refreshCancellation = null;
        IsFitting = false;

        // A round that a newer edit cut short has nothing to show.
        if (isRefreshRequested && timeout.IsCancellationRequested)
        {
            return;
        }

        if (attempt.Value is { } preview)
        {
            Preview = preview with { SlowChapters = Preview?.Tab == tab ? Preview.SlowChapters : [] };
            Diagnostics = preview.Study.WithoutNoteOnControls(preview.Diagnostics);
            Sliders = Slider.CreateAll(preview.Study, Sliders);
        }
        else
        {
            Diagnostics = attempt.Errors;
        }

        Changed?.Invoke();
    }

    private Study Parse(string text) => Study.Parse(text, File.Name, new StudyOptions { Folder = folder.Root });
}
