using System.Runtime.ExceptionServices;

namespace Wabah.Numerics;

internal static class ParallelWork
{
    /// <summary>
    /// Does numbered pieces of work on several threads, and gives their results in order. Only a few wait at a time, so
    /// memory does not grow with their number. Each thread has a workspace to itself. The caller is one of them, and
    /// takes a piece whenever the result that it needs is not ready.
    /// </summary>
    public static IEnumerable<TResult> RunInOrder<TSpace, TResult>(
        long first,
        long end,
        int threads,
        Func<TSpace> createWorkspace,
        Func<TSpace, long, TResult> work
    )
    {
        var done = new Dictionary<long, (TResult? Result, ExceptionDispatchInfo? Fault)>();
        var window = 32L * threads;
        var next = first;
        var wanted = first;
        var last = end;

        // Does a piece, waiting for room if need be; false if there is no call for one.
        bool Help(Lazy<TSpace> space, Func<bool> isNeeded)
        {
            long piece;
            lock (done)
            {
                while (isNeeded() && (next >= last || next >= wanted + window))
                {
                    Monitor.Wait(done);
                }

                piece = isNeeded() ? next++ : -1;
            }

            if (piece >= 0)
            {
                var outcome = Try(() => work(space.Value, piece));
                Signal(done, () => done[piece] = outcome);
            }

            return piece >= 0;
        }

        for (var helper = 1; helper < Math.Min(threads, end - first); helper++)
        {
            var space = new Lazy<TSpace>(createWorkspace);
            new Thread(() => Repeat(() => Help(space, () => next < last)), 16 << 20) { IsBackground = true }.Start();
        }

        try
        {
            for (var own = new Lazy<TSpace>(createWorkspace); wanted < end; )
            {
                (TResult? Result, ExceptionDispatchInfo? Fault) outcome = default;
                Repeat(() => Help(own, () => !done.ContainsKey(wanted)));
                Signal(done, () => done.Remove(wanted++, out outcome));
                outcome.Fault?.Throw();
                yield return outcome.Result!;
            }
        }
        finally
        {
            Signal(done, () => last = next);
        }
    }

    private static void Repeat(Func<bool> step)
    {
        while (step()) { }
    }

    private static void Signal(object gate, Action change)
    {
        lock (gate)
        {
            change();
            Monitor.PulseAll(gate);
        }
    }

    private static (TResult?, ExceptionDispatchInfo?) Try<TResult>(Func<TResult> work)
    {
        try
        {
            return (work(), null);
        }
        catch (Exception fault)
        {
            return (default, ExceptionDispatchInfo.Capture(fault));
        }
    }
}
