using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Workbench;

/// <summary>
/// Runs work on a thread of its own, so that the page stays alive, and turns any failure into errors to show.
/// </summary>
internal static class BackgroundWork
{
    /// <summary>Starts the work. The task never fails.</summary>
    /// <param name="work">The work.</param>
    /// <param name="timeLimit">The time after which the token is set, for the message that says so.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Task<Attempt<T>> Start<T>(
        Func<CancellationToken, T> work,
        TimeSpan timeLimit,
        CancellationToken cancellation
    )
        where T : class =>
        Task.Factory.StartNew(
            () => Run(work, timeLimit, cancellation),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private static Attempt<T> Run<T>(
        Func<CancellationToken, T> work,
        TimeSpan timeLimit,
        CancellationToken cancellation
    )
        where T : class
    {
        try
        {
            return new Attempt<T>(work(cancellation), []);
        }
        catch (StudyException failure)
        {
            return new Attempt<T>(null, failure.Diagnostics);
        }
        catch (OperationCanceledException)
        {
            return new Attempt<T>(null, [OutOfTime(timeLimit)]);
        }
        catch (Exception fault)
        {
            // If this were lost with the thread, old results would stay on the page as if they were current.
            return new Attempt<T>(null, [InternalError(fault)]);
        }
    }

    private static Diagnostic OutOfTime(TimeSpan limit) =>
        new(
            DiagnosticCode.LimitExceeded,
            null,
            LocalizedText.Of($"this was stopped after {limit.TotalSeconds} seconds, which is the workbench's limit"),
            LocalizedText.Of("shorten the time span, or use the command line, which has no such limit")
        );

    private static Diagnostic InternalError(Exception fault) =>
        new(
            DiagnosticCode.InternalError,
            null,
            LocalizedText.Of($"Wabah itself failed: {fault.Message}"),
            LocalizedText.Of("please report this, with the study")
        );
}

/// <summary>What some work gave: a value, or else null and the errors that stopped it.</summary>
internal sealed record Attempt<T>(T? Value, IReadOnlyList<Diagnostic> Errors)
    where T : class;
