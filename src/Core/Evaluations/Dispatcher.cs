namespace OptCluster.Evaluations;

/// <summary>The line of calls that wait for a slot, and which evaluator holds each of the others. Its queue's lock guards it.</summary>
internal sealed class Dispatcher(Func<TimeSpan> now)
{
    // Membership tells of a dead silo much sooner. This is for one that lives on and has lost the job.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan WakeAgainAfter = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan TimeToRestart = TimeSpan.FromMinutes(10);

    private readonly LinkedList<Call> line = [];
    private readonly Dictionary<string, WorkerState> workers = [];
    private TimeSpan ableOneAwaitedUntil;

    public bool HasWaitingCalls => line.Count > 0;

    /// <summary>Why the job cannot run, if every evaluator refuses it and none that could run it is likely to come back.</summary>
    public string? Refusal => now() >= ableOneAwaitedUntil && workers.Values.All(worker => worker.Refusal is not null)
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

    /// <summary>Notes what an evaluator holds now. Returns the calls that it has let go, and that nobody waits for.</summary>
    public List<Call> Receive(WorkerSync sync, HashSet<Call> held)
    {
        var worker = Enrol(sync.Worker);
        (worker.Slots, worker.LastHeard, worker.Refusal) = (sync.Slots, now(), sync.IsLast ? null : sync.Refusal);
        worker.HasDelivered |= sync.Finished.Length > 0;
        var dropped = Reclaim(worker.Held.Where(call => !held.Contains(call)));
        foreach (var call in held.Where(call => call.Holder is null))
        {
            Assign(call, sync.Worker);
        }

        return dropped;
    }

    /// <summary>Hands out no more than the visitor's share of the line, so that a batch never keeps work from another's idle slots.</summary>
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

    /// <summary>Sets the live evaluators, and takes back the work of those that are lost. Returns the calls among it that nobody waits for.</summary>
    public List<Call> SetLiveWorkers(IReadOnlyCollection<string> live)
    {
        List<Call> dropped = [];
        foreach (var (name, worker) in workers.ToArray())
        {
            var (isLost, silence) = (!live.Contains(name), now() - worker.LastHeard);
            worker.KnowsOfWork &= silence < WakeAgainAfter;
            if (isLost || silence > LongestSilence)
            {
                dropped.AddRange(Reclaim(worker.Held));
            }

            if (isLost)
            {
                workers.Remove(name);
                ableOneAwaitedUntil = worker is { HasDelivered: true, Refusal: null } ? now() + TimeToRestart : ableOneAwaitedUntil;
            }
        }

        foreach (var name in live)
        {
            Enrol(name);
        }

        return dropped;
    }

    /// <summary>The evaluators that must be told that there is work. Each is named once, until it has emptied the line or fallen silent.</summary>
    public List<string> TakeSleepers()
    {
        List<string> sleepers = [];
        foreach (var (name, worker) in workers)
        {
            if (HasWaitingCalls && worker is { KnowsOfWork: false, Refusal: null })
            {
                worker.KnowsOfWork = true;
                sleepers.Add(name);
            }
        }

        return sleepers;
    }

    private WorkerState Enrol(string name) => workers.TryGetValue(name, out var known) ? known : workers[name] = new WorkerState { LastHeard = now() };

    private void Assign(Call call, string holder)
    {
        Remove(call);
        call.Holder = holder;
        workers[holder].Held.Add(call);
    }

    /// <summary>Work that comes back goes first, since its island has waited longest.</summary>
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
