using System.Diagnostics;

namespace OptCluster.Running;

/// <summary>
/// The tasks that wait for compute threads, in a lane for each share. A free thread takes the oldest task of the lane
/// that has so far had the least time. If there is no task, it takes idle work.
/// </summary>
internal sealed class FairQueue
{
    // A lane that has been idle counts as at most this far behind the others. So it goes first, but cannot starve them.
    private static readonly long Credit = Stopwatch.Frequency / 100;

    // A thread spins this long before it sleeps, since waking it takes longer than the gap between two short epochs.
    private static readonly long SpinTime = Environment.ProcessorCount > 1 ? Stopwatch.Frequency / 5_000 : 0;

    private readonly object gate = new();
    private readonly List<Lane> busy = [];
    private readonly LinkedList<Action> offers = [];
    private long clock;
    private int sleepers;
    private bool isClosed;
    private volatile int waiting;

    public int Waiting => waiting;

    /// <summary>Returns false once the queue is closed.</summary>
    public bool TryAdd(Lane lane, Task task)
    {
        lock (gate)
        {
            if (isClosed)
            {
                return false;
            }

            if (lane.Tasks.Count == 0)
            {
                lane.Used = Math.Max(lane.Used, clock - Credit);
                busy.Add(lane);
            }

            lane.Tasks.Enqueue(task);
            waiting++;
            WakeOne();
            return true;
        }
    }

    public void Offer(LinkedListNode<Action> idleWork)
    {
        lock (gate)
        {
            if (idleWork.List is null)
            {
                offers.AddFirst(idleWork);
                WakeOne();
            }
        }
    }

    public void Withdraw(LinkedListNode<Action> idleWork)
    {
        lock (gate)
        {
            idleWork.List?.Remove(idleWork);
        }
    }

    /// <summary>Runs tasks on the calling thread until the queue is closed and empty.</summary>
    public void Serve()
    {
        while (ServeOne())
        {
            SpinWhileEmpty();
        }
    }

    public void Close()
    {
        lock (gate)
        {
            isClosed = true;
            Monitor.PulseAll(gate);
        }
    }

    private void WakeOne()
    {
        if (sleepers > 0)
        {
            Monitor.Pulse(gate);
        }
    }

    /// <summary>Waits for a task or idle work, and runs it. Returns false once the queue is closed and empty.</summary>
    private bool ServeOne()
    {
        if (Take(out var idleWork) is not var (lane, task))
        {
            idleWork?.Invoke();
            return idleWork is not null;
        }

        var start = Stopwatch.GetTimestamp();
        lane.Execute(task);
        var spent = Stopwatch.GetTimestamp() - start;
        lock (gate)
        {
            lane.Used += spent;
        }

        return true;
    }

    private (Lane Lane, Task Task)? Take(out Action? idleWork)
    {
        idleWork = null;
        lock (gate)
        {
            while (waiting == 0)
            {
                if (isClosed)
                {
                    return null;
                }

                if (offers.First is { } first)
                {
                    offers.RemoveFirst();
                    idleWork = first.Value;
                    return null;
                }

                sleepers++;
                Monitor.Wait(gate);
                sleepers--;
            }

            var next = busy[0];
            foreach (var lane in busy)
            {
                if (lane.Used < next.Used)
                {
                    next = lane;
                }
            }

            if (next.Tasks.Count == 1)
            {
                busy.Remove(next);
            }

            clock = Math.Max(clock, next.Used);
            waiting--;
            return (next, next.Tasks.Dequeue());
        }
    }

    private void SpinWhileEmpty()
    {
        var start = Stopwatch.GetTimestamp();
        while (waiting == 0 && offers.Count == 0 && Stopwatch.GetTimestamp() - start < SpinTime)
        {
            Thread.Yield();
        }
    }

    internal sealed class Lane(Action<Task> execute)
    {
        public Queue<Task> Tasks { get; } = new();

        public Action<Task> Execute { get; } = execute;

        /// <summary>The time that its tasks have had, in stopwatch ticks.</summary>
        public long Used { get; set; }
    }
}
