using System.Runtime.ExceptionServices;

namespace Wabah.Numerics;

/// <summary>
/// Does numbered tasks on several threads and gives their results in order, so that the number of threads changes no
/// output. The threads run only a little ahead of the caller, so memory does not grow with the number of tasks.
/// </summary>
internal static class ParallelWork
{
    /// <summary>How many tasks, for each thread, may be begun before the caller has taken an earlier result.</summary>
    private const long TasksAheadPerThread = 32;

    /// <summary>Deeply nested formulas are walked by recursion, which needs a large stack.</summary>
    private const int StackBytes = 16 * 1024 * 1024;

    /// <summary>The results of the tasks, in order. A task's exception is thrown when its turn comes.</summary>
    /// <param name="first">The number of the first task.</param>
    /// <param name="end">The number after the last task.</param>
    /// <param name="threads">The number of threads, counting the caller's own.</param>
    /// <param name="createWorkspace">Makes the buffers that one thread uses for all its tasks.</param>
    /// <param name="work">Does one task.</param>
    public static IEnumerable<TResult> RunInOrder<TWorkspace, TResult>(
        long first,
        long end,
        int threads,
        Func<TWorkspace> createWorkspace,
        Func<TWorkspace, long, TResult> work
    )
    {
        var queue = new TaskQueue<TResult>(first, end, TasksAheadPerThread * threads);
        Func<long, TResult> CreateWorker()
        {
            var workspace = new Lazy<TWorkspace>(createWorkspace);
            return task => work(workspace.Value, task);
        }

        var backgroundThreadCount = Math.Min(threads, end - first) - 1;
        for (var i = 0; i < backgroundThreadCount; i++)
        {
            var thread = new Thread(() => queue.WorkUntilEmpty(CreateWorker()), StackBytes) { IsBackground = true };
            thread.Start();
        }

        try
        {
            var worker = CreateWorker();
            for (var task = first; task < end; task++)
            {
                yield return queue.TakeNextResult(worker);
            }
        }
        finally
        {
            queue.Close();
        }
    }

    /// <summary>Hands out the tasks, and keeps each result until the caller takes it.</summary>
    private sealed class TaskQueue<TResult>
    {
        private readonly object gate = new();
        private readonly Dictionary<long, FinishedTask> finished = [];
        private readonly long mostAhead;
        private long nextToBegin;
        private long nextToTake;
        private long end;

        public TaskQueue(long first, long end, long mostAhead)
        {
            nextToBegin = first;
            nextToTake = first;
            this.end = end;
            this.mostAhead = mostAhead;
        }

        /// <summary>The life of a background thread.</summary>
        public void WorkUntilEmpty(Func<long, TResult> worker) => WorkWhile(() => nextToBegin < end, worker);

        /// <summary>Gives the next result in order. Until that is ready, the caller does tasks too.</summary>
        public TResult TakeNextResult(Func<long, TResult> worker)
        {
            WorkWhile(() => !finished.ContainsKey(nextToTake), worker);
            FinishedTask task;
            lock (gate)
            {
                finished.Remove(nextToTake, out task);
                nextToTake++;
                Monitor.PulseAll(gate);
            }

            task.Exception?.Throw();
            return task.Result!;
        }

        /// <summary>Lets no more tasks begin, so that the background threads end.</summary>
        public void Close()
        {
            lock (gate)
            {
                end = nextToBegin;
                Monitor.PulseAll(gate);
            }
        }

        private static FinishedTask Run(Func<long, TResult> worker, long task)
        {
            try
            {
                return new FinishedTask(worker(task), null);
            }
            catch (Exception exception)
            {
                return new FinishedTask(default, ExceptionDispatchInfo.Capture(exception));
            }
        }

        private void WorkWhile(Func<bool> condition, Func<long, TResult> worker)
        {
            while (WaitForTask(condition) is { } task)
            {
                var outcome = Run(worker, task);
                lock (gate)
                {
                    finished[task] = outcome;
                    Monitor.PulseAll(gate);
                }
            }
        }

        /// <summary>Waits until a task may begin, and claims it. Null as soon as the condition is false.</summary>
        private long? WaitForTask(Func<bool> condition)
        {
            lock (gate)
            {
                while (condition())
                {
                    if (nextToBegin < end && nextToBegin < nextToTake + mostAhead)
                    {
                        return nextToBegin++;
                    }

                    Monitor.Wait(gate);
                }

                return null;
            }
        }

        private readonly record struct FinishedTask(TResult? Result, ExceptionDispatchInfo? Exception);
    }
}
