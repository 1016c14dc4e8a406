using System.Collections.Concurrent;

namespace Wabah.Ensembles;

internal static class Workers
{
    /// <summary>
    /// Does numbered pieces of work on several threads, and gives their results in order. Only a few wait at a time, so
    /// memory does not grow with their number. Each thread's piece has a workspace to itself.
    /// </summary>
    public static IEnumerable<TResult> InOrder<TSpace, TResult>(
        long first,
        long end,
        int threads,
        Func<TSpace> make,
        Func<TSpace, long, TResult> work
    )
    {
        var spaces = new ConcurrentBag<TSpace>();
        TResult Do(long piece)
        {
            var space = spaces.TryTake(out var idle) ? idle : make();
            var result = work(space, piece);
            spaces.Add(space);
            return result;
        }

        var (tasks, waiting) = (
            new TaskFactory(new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler),
            new Queue<Task<TResult>>()
        );
        for (var next = first; next < end || waiting.Count > 0;)
        {
            while (threads > 1 && next < end && waiting.Count < 16 * threads)
            {
                var piece = next++;
                waiting.Enqueue(tasks.StartNew(() => Do(piece)));
            }

            yield return threads > 1 ? waiting.Dequeue().GetAwaiter().GetResult() : Do(next++);
        }
    }
}
