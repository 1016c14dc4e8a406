using Wabah.Language;

namespace Wabah.Workbench;

/// <summary>
/// One open page: its study, the latest results, and its jobs. All of it is touched on the page's own thread.
/// </summary>
internal sealed class Desk(Folder folder, Browser browser) : IDisposable
{
    private bool isWanted;
    private bool isWorking;
    private CancellationTokenSource? current;
    private DateTime dataWritten;

    public event Action? Changed;

    public Folder Folder => folder;

    public Browser Browser => browser;

    public Locale Locale { get; set; } = Locale.English;

    public StudyFile File { get; set; } = null!;

    public Tab Tab { get; private set; } = Tab.All[0];

    /// <summary>The last results that there were. They are stale while the text has errors.</summary>
    public Snapshot? Snapshot { get; private set; }

    public IReadOnlyList<Diagnostic> Diagnostics { get; private set; } = [];

    public bool IsStale => Diagnostics.Any(diagnostic => diagnostic.Severity == Severity.Error);

    public IReadOnlyList<Slider> Sliders { get; private set; } = [];

    public Job? Job { get; private set; }

    /// <summary>By the job's name.</summary>
    public Dictionary<string, JobResult> Results { get; } = [];

    /// <summary>What last went wrong outside the text, as with a file.</summary>
    public Diagnostic? Trouble { get; set; }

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
            Trouble = (fault as StudyException)?.Diagnostics[0]
                ?? new(
                    Code.CannotWrite,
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

    public Task Show(Tab tab)
    {
        Tab = tab;
        return Refresh();
    }

    /// <summary>Notices what other programs have done to the study and its data.</summary>
    public async Task Watch()
    {
        var theirs = File.Theirs;
        var wasSaved = File.IsSaved;
        var follows = false;
        var written = dataWritten;
        try
        {
            follows = File.Look();
            written = Snapshot?.Study.DataPath is { } data ? System.IO.File.GetLastWriteTimeUtc(folder[data]) : default;
        }
        catch (StudyException)
        {
            // A file that is being written may not open for a moment. Saving looks again.
        }

        await (follows ? browser.Call("follow", File.Text) : Task.CompletedTask);
        if (follows || written != dataWritten)
        {
            foreach (var (name, result) in written != dataWritten && dataWritten != default ? Results.ToList() : [])
            {
                Results[name] = result with { Text = null, Applied = null };
            }

            dataWritten = written;
            await Refresh();
        }
        else if (theirs != File.Theirs || wasSaved != File.IsSaved || Job is not null)
        {
            Changed?.Invoke();
        }
    }

    /// <summary>
    /// Works out the latest text. Edits that come meanwhile are taken together, and cut a slow run short.
    /// </summary>
    public async Task Refresh()
    {
        isWanted = true;
        current?.CancelAfter(TimeSpan.FromSeconds(1));
        if (isWorking)
        {
            return;
        }

        for (isWorking = true; isWanted; )
        {
            using var patience = current = new CancellationTokenSource(folder.EditLimit);
            var text = File.Text;
            var tab = Tab;
            isWanted = false;
            var (snapshot, faults) = await Job.Attempt(
                cancellation => Snapshot.Of(Parse(text), tab, Locale, cancellation),
                folder.EditLimit,
                patience.Token
            );
            current = null;
            if (!(isWanted && patience.IsCancellationRequested))
            {
                Snapshot = snapshot ?? Snapshot;
                Diagnostics = snapshot?.Result.Diagnostics ?? faults;
                Sliders = snapshot is null ? Sliders : Slider.Of(snapshot.Study, Sliders);
                Changed?.Invoke();
            }
        }

        isWorking = false;
    }

    /// <summary>Runs a job on the text as it stands, and gives its result unless it was cancelled.</summary>
    public async Task<JobResult?> Run(string name, Func<Jobs, JobResult> work)
    {
        if (Job is not null)
        {
            return null;
        }

        using var job = Job = new Job(name, folder.JobLimit);
        var text = File.Text;
        Changed?.Invoke();
        var (found, faults) = await job.Run(() => work(new Jobs(Parse(text), Locale, job)));
        var result = job.IsCancelled ? null : Results[name] = (found ?? new([], faults)) with { Text = text };
        Job = null;
        Changed?.Invoke();
        return result;
    }

    /// <summary>Has the editor add lines, so that undo takes them back.</summary>
    public Task Append(string lines) => browser.Call("setText", File.Text.TrimEnd() + "\n\n" + lines + "\n");

    public void Dispose()
    {
        isWanted = false;
        current?.Cancel();
        Job?.Cancel();
    }

    private Study Parse(string text) => Study.Parse(text, File.Name, new StudyOptions { Folder = folder.Root });
}
