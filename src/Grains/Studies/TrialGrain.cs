using OptCluster.Grains.Evaluations;
using OptCluster.Grains.Silos;
using OptCluster.Programs;
using OptCluster.Running;
using OptCluster.Running.Studies;
using Orleans.Concurrency;

namespace OptCluster.Grains.Studies;

[GrainType("trials"), Reentrant, PinnedPlacement]
internal sealed class TrialGrain(ComputePool pool, LocalSilo silo, TimeProvider time, Worker? worker = null) : Grain, ITrialGrain
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(250);

    // Long enough for a study grain to be recovered and find its slow trials still running.
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(30);

    private readonly Dictionary<string, Bench> benches = [];

    /// <summary>A trial's program runs on the trial's own silo.</summary>
    public static bool CanRun(Study study, SiloInfo silo) => ProgramHooks.RunsCode(silo) || !study.Cells.Any(cell => cell.Job.Problem is UserCodeProblem);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        this.RegisterGrainTimer(() => Clear(bench => time.GetElapsedTime(bench.LastAsked) > Lease), Lease / 3, Lease / 3);
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => Clear(_ => true);

    public async Task<Trial[]?> Work(string study, int[] trials)
    {
        if (!benches.TryGetValue(study, out var bench) || bench.Runner.IsFaulted)
        {
            benches[study] = bench = new Bench(Prepare(study));
        }

        bench.LastAsked = time.GetTimestamp();
        var running = bench.Keep(trials, silo.Gone);
        await Task.WhenAll(running).EndsWithin(LongestWait);
        if (silo.IsLeaving)
        {
            bench.Keep([], default);
            return null;
        }

        try
        {
            return await Task.WhenAll(running.Where(trial => trial.IsCompleted));
        }
        catch (Exception fault)
        {
            bench.Keep([], default);
            throw Faults.IsOwn(fault) ? Faults.Blame("A trial", fault) : fault as JobException ?? (Exception)new OrleansException(fault.Message);
        }
    }

    /// <summary>The silo reads the study for itself, and runs only what it would run as a job.</summary>
    private async Task<TrialRunner> Prepare(string id)
    {
        var design = await GrainFactory.GetGrain<IStudyGrain>(id).Design();
        var share = pool.NewShare();
        var study = await share.Run(() => Study.Read(design));
        return CanRun(study, silo.Describe())
            ? new TrialRunner(study, share, worker)
            : throw new JobException(JobError.Refused, "This silo may not run the study's program or plugin.");
    }

    private Task Clear(Func<Bench, bool> isStale)
    {
        foreach (var (study, bench) in benches.Where(each => isStale(each.Value)).ToList())
        {
            bench.Keep([], default);
            benches.Remove(study);
        }

        return Task.CompletedTask;
    }

    /// <summary>One study's trials on this silo.</summary>
    private sealed class Bench(Task<TrialRunner> runner)
    {
        private readonly Dictionary<int, (Task<Trial> Outcome, CancellationTokenSource Drop)> held = [];

        public Task<TrialRunner> Runner => runner;

        public long LastAsked { get; set; }

        /// <summary>Starts those of the trials that are new, and drops all others.</summary>
        public Task<Trial>[] Keep(int[] trials, CancellationToken siloGone)
        {
            foreach (var index in held.Keys.Except(trials).ToList())
            {
                held.Remove(index, out var dropped);
                dropped.Outcome.Ignore();
                dropped.Drop.Cancel();
                dropped.Drop.Dispose();
            }

            foreach (var index in trials.Except(held.Keys).ToList())
            {
                var drop = CancellationTokenSource.CreateLinkedTokenSource(siloGone);
                held[index] = (Run(index, drop.Token), drop);
            }

            return [.. held.Values.Select(each => each.Outcome)];
        }

        private async Task<Trial> Run(int index, CancellationToken dropped) => await (await runner).Run(index, dropped);
    }
}
