using OptCluster.Input;
using OptCluster.Running;
using OptCluster.Running.Studies;

namespace OptCluster.Bench.Papers;

/// <summary>Runs the jobs of examples/papers as <c>optcluster study</c> does, on every core.</summary>
internal sealed class Experiments(long seed) : IDisposable
{
    private readonly ComputePool pool = new(Environment.ProcessorCount);

    public long Seed => seed;

    public static string Verdict(bool met) => met ? "met" : "MISSED";

    public async Task<CellResult[]> Study(
        string job,
        int trials,
        string? sweep = null,
        string[]? overrides = null,
        bool advises = false,
        long offset = 0)
    {
        var folder = Path.Combine(Folders.Repository, "examples", "papers");
        var text = await File.ReadAllTextAsync(Path.Combine(folder, job));
        var source = new JobSource(job, text) { Seed = seed + offset, Overrides = overrides ?? [] };
        var design = new StudyDesign(source, trials, sweep is null ? [] : [Sweep.Parse(sweep)], advises);
        var study = Running.Studies.Study.Read(design, folder);
        var finished = new Trial[study.TrialCount];
        await new TrialRunner(study, pool).Run(
            [.. Enumerable.Range(0, finished.Length)],
            trial => finished[trial.Index] = trial,
            CancellationToken.None);
        return StudySummary.Of(study, finished, job).Cells;
    }

    public void Dispose() => pool.Dispose();
}
