using System.Diagnostics;

namespace OptCluster.Running;

/// <summary>Tasks in lanes. A free thread takes the oldest task of the lane that has so far had the least time, or else a chore.</summary>
internal sealed class FairQueue
{
    // A lane that has been idle may be this far behind, and no more: enough to go first, too little to starve the others.
    private static readonly long Credit = Stopwatch.Frequency / 100;

    // Waking a thread takes longer than the gap between two short epochs.
    private static readonly long SpinTime = Environment.ProcessorCount > 1 ? Stopwatch.Frequency / 5_000 : 0;

    private readonly object gate = new();
    private readonly List<Lane> busy = [];
    private readonly LinkedList<Action> chores = [];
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

    public void Offer(LinkedListNode<Action> chore)
    {
        lock (gate)
        {
            if (chore.List is null)
            {
                chores.AddFirst(chore);
                WakeOne();
            }
        }
    }

    public void Withdraw(LinkedListNode<Action> chore)
    {
        lock (gate)
        {
            chore.List?.Remove(chore);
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

    private bool ServeOne()
    {
        if (Take(out var chore) is not var (lane, task))
        {
            chore?.Invoke();
            return chore is not null;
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

    private (Lane Lane, Task Task)? Take(out Action? chore)
    {
        chore = null;
        lock (gate)
        {
            while (waiting == 0)
            {
                if (isClosed)
                {
                    return null;
                }

                if (chores.First is { } first)
                {
                    chores.RemoveFirst();
                    chore = first.Value;
                    return null;
                }

                sleepers++;
                Monitor.Wait(gate);
                sleepers--;
            }

            var next = busy[0];
            foreach (var lane in busy)
            {
                next = lane.Used < next.Used ? lane : next;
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
        while (waiting == 0 && chores.Count == 0 && Stopwatch.GetTimestamp() - start < SpinTime)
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
