using OptCluster.Grains.Evaluations;
using OptCluster.Grains.Silos;
using OptCluster.Programs;
using OptCluster.Running;
using OptCluster.Running.Studies;
using Orleans.Concurrency;

namespace OptCluster.Grains.Studies;

[GrainType("trials"), Reentrant, PinnedPlacement]
internal sealed class TrialGrain(ComputePool pool, LocalSilo silo, TimeProvider time, Worker? worker = null)
    : Grain, ITrialGrain
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(250);

    // Trials that nobody asks about for this long are dropped.
    // It is long enough for a study grain to be recovered and find its slow trials still running.
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(30);

    private readonly Dictionary<string, HeldTrials> byStudy = [];

    /// <summary>A trial's program runs on the trial's own silo, which must therefore allow code.</summary>
    public static bool CanRun(Study study, SiloInfo silo) =>
        ProgramHooks.RunsCode(silo) || !study.Cells.Any(cell => cell.Job.Problem is UserCodeProblem);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        this.RegisterGrainTimer(() => DropStudies(HasExpired), dueTime: Lease / 3, period: Lease / 3);
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        DropStudies(_ => true);

    public async Task<Trial[]?> Work(string study, int[] trials)
    {
        if (!byStudy.TryGetValue(study, out var held) || held.Runner.IsFaulted)
        {
            held = new HeldTrials(Prepare(study));
            byStudy[study] = held;
        }

        held.LastAsked = time.GetTimestamp();
        var running = held.Keep(trials, silo.Gone);
        await Task.WhenAll(running).EndsWithin(LongestWait);
        if (silo.IsLeaving)
        {
            held.DropAll();
            return null;
        }

        try
        {
            return await Task.WhenAll(running.Where(trial => trial.IsCompleted));
        }
        catch (Exception fault)
        {
            held.DropAll();

            // A JobException fails the study. After any other, the trials are dealt again.
            throw fault switch
            {
                JobException => fault,
                _ when Faults.IsOwn(fault) => Faults.Blame("A trial", fault),
                _ => new OrleansException(fault.Message),
            };
        }
    }

    /// <summary>The silo reads the study for itself, and runs only what it would run as a job.</summary>
    private async Task<TrialRunner> Prepare(string id)
    {
        var design = await GrainFactory.GetGrain<IStudyGrain>(id).Design();
        var share = pool.NewShare();
        var study = await share.Run(() => Study.Read(design));
        if (!CanRun(study, silo.Describe()))
        {
            throw new JobException(JobError.Refused, "This silo may not run the study's program or plugin.");
        }

        return new TrialRunner(study, share, worker);
    }

    private bool HasExpired(HeldTrials held) => time.GetElapsedTime(held.LastAsked) > Lease;

    private Task DropStudies(Func<HeldTrials, bool> shouldDrop)
    {
        foreach (var (study, held) in byStudy.Where(each => shouldDrop(each.Value)).ToList())
        {
            held.DropAll();
            byStudy.Remove(study);
        }

        return Task.CompletedTask;
    }

    /// <summary>One study's trials on this silo.</summary>
    private sealed class HeldTrials(Task<TrialRunner> runner)
    {
        private readonly Dictionary<int, (Task<Trial> Outcome, CancellationTokenSource Cancellation)> held = [];

        public Task<TrialRunner> Runner => runner;

        public long LastAsked { get; set; }

        /// <summary>Starts those of the trials that are new, and drops all others.</summary>
        public Task<Trial>[] Keep(int[] trials, CancellationToken siloGone)
        {
            foreach (var index in held.Keys.Except(trials).ToList())
            {
                held.Remove(index, out var dropped);
                dropped.Outcome.Ignore();
                dropped.Cancellation.Cancel();
                dropped.Cancellation.Dispose();
            }

            foreach (var index in trials.Except(held.Keys).ToList())
            {
                var cancellation = CancellationTokenSource.CreateLinkedTokenSource(siloGone);
                held[index] = (Run(index, cancellation.Token), cancellation);
            }

            return [.. held.Values.Select(each => each.Outcome)];
        }

        public void DropAll() => Keep([], CancellationToken.None);

        private async Task<Trial> Run(int index, CancellationToken dropped)
        {
            var prepared = await runner;
            return await prepared.Run(index, dropped);
        }
    }
}
