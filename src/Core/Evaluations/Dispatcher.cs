namespace OptCluster.Evaluations;

/// <summary>
/// The line of calls that wait for a slot, and the calls that each worker holds. The queue's lock guards it.
/// </summary>
internal sealed class Dispatcher(Func<TimeSpan> now)
{
    // Cluster membership reports a dead silo much sooner. This limit is for one that is alive but has forgotten the job.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan WakeAgainAfter = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan TimeToRestart = TimeSpan.FromMinutes(10);

    private readonly LinkedList<Call> line = [];
    private readonly Dictionary<string, WorkerState> workers = [];

    // When a worker that had run the job is lost, it gets time to restart before the others' refusals fail the job.
    private TimeSpan restartAwaitedUntil;

    public bool HasWaitingCalls => line.Count > 0;

    /// <summary>Why the job cannot run, if every worker refuses it and none that could run it is likely to come back.</summary>
    public string? Refusal => now() >= restartAwaitedUntil && workers.Values.All(worker => worker.Refusal is not null)
        ? workers.Values.FirstOrDefault()?.Refusal
        : null;

    public void Enqueue(Call call) => line.AddLast(call.Place);

    /// <summary>Takes a call out of the line, or from its holder.</summary>
    public void Remove(Call call)
    {
        call.Place.List?.Remove(call.Place);
        if (call.Holder is { } holder)
        {
            workers[holder].Held.Remove(call);
            call.Holder = null;
        }
    }

    /// <summary>Notes what a worker holds now. Returns the calls that it has given up and that nobody waits for.</summary>
    public List<Call> Receive(WorkerSync sync, HashSet<Call> held)
    {
        var worker = GetOrAdd(sync.Worker);
        worker.Slots = sync.Slots;
        worker.LastHeard = now();
        worker.Refusal = sync.IsLast ? null : sync.Refusal;
        worker.HasDelivered |= sync.Finished.Length > 0;
        var dropped = Reclaim(worker.Held.Where(call => !held.Contains(call)));
        foreach (var call in held.Where(call => call.Holder is null))
        {
            Assign(call, sync.Worker);
        }

        return dropped;
    }

    /// <summary>Hands a worker at most its share of the line. A larger batch could leave other workers idle.</summary>
    public Work[] HandOut(WorkerSync sync)
    {
        var slots = workers.Values.Sum(worker => worker.Refusal is null ? (long)worker.Slots : 0);
        var share = Math.Max(1, (long)line.Count * sync.Slots / Math.Max(sync.Slots, slots));
        List<Work> handed = [];
        while (handed.Count < Math.Min(sync.Wanted, share) && line.First?.Value is { } call)
        {
            Assign(call, sync.Worker);
            handed.Add(call.Work);
        }

        workers[sync.Worker].KnowsOfWork = HasWaitingCalls && !sync.IsLast;
        return [.. handed];
    }

    /// <summary>Takes back the calls of workers that are lost or silent. Returns those that nobody waits for.</summary>
    public List<Call> SetLiveWorkers(IReadOnlyCollection<string> live)
    {
        List<Call> dropped = [];
        foreach (var (name, worker) in workers.ToArray())
        {
            var isLost = !live.Contains(name);
            var silence = now() - worker.LastHeard;
            if (silence >= WakeAgainAfter)
            {
                // The message that woke it may have been lost.
                worker.KnowsOfWork = false;
            }

            if (isLost || silence > LongestSilence)
            {
                dropped.AddRange(Reclaim(worker.Held));
            }

            if (isLost)
            {
                workers.Remove(name);
                if (worker is { HasDelivered: true, Refusal: null })
                {
                    restartAwaitedUntil = now() + TimeToRestart;
                }
            }
        }

        foreach (var name in live)
        {
            GetOrAdd(name);
        }

        return dropped;
    }

    /// <summary>
    /// The workers that must be told that there is work. A worker is named again only after it has found the line
    /// empty, or has been silent for a while.
    /// </summary>
    public List<string> TakeWorkersToWake()
    {
        List<string> toWake = [];
        foreach (var (name, worker) in workers)
        {
            if (HasWaitingCalls && worker is { KnowsOfWork: false, Refusal: null })
            {
                worker.KnowsOfWork = true;
                toWake.Add(name);
            }
        }

        return toWake;
    }

    private WorkerState GetOrAdd(string name)
    {
        if (!workers.TryGetValue(name, out var worker))
        {
            worker = new WorkerState { LastHeard = now() };
            workers[name] = worker;
        }

        return worker;
    }

    private void Assign(Call call, string holder)
    {
        Remove(call);
        call.Holder = holder;
        workers[holder].Held.Add(call);
    }

    /// <summary>Puts calls back at the front of the line, as they have waited longest. Returns the unwanted ones.</summary>
    private List<Call> Reclaim(IEnumerable<Call> calls)
    {
        List<Call> dropped = [];
        foreach (var call in calls.ToArray())
        {
            Remove(call);
            if (call.Waiters.Count > 0)
            {
                line.AddFirst(call.Place);
            }
            else
            {
                dropped.Add(call);
            }
        }

        return dropped;
    }

    private sealed class WorkerState
    {
        public HashSet<Call> Held { get; } = [];

        public int Slots { get; set; } = 1;

        public TimeSpan LastHeard { get; set; }

        public bool KnowsOfWork { get; set; }

        public bool HasDelivered { get; set; }

        public string? Refusal { get; set; }
    }
}
