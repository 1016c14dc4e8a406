namespace Wabah.Language;

/// <summary>
/// Lets a caller stop the solvers that its work runs, on whichever threads, without a token in every signature.
/// </summary>
internal static class Patience
{
    private static readonly AsyncLocal<CancellationToken> Current = new();

    /// <exception cref="OperationCanceledException">The token was set before the work was done.</exception>
    public static T While<T>(Func<T> work, CancellationToken token)
    {
        (var outer, Current.Value) = (Current.Value, token);
        try
        {
            return work();
        }
        finally
        {
            Current.Value = outer;
        }
    }

    /// <summary>Called at every step of a solver; looks only now and then.</summary>
    public static void Check(int step)
    {
        if (step % 64 == 0)
        {
            Current.Value.ThrowIfCancellationRequested();
        }
    }
}
