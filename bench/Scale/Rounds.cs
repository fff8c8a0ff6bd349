using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Running;

namespace OptCluster.Bench.Scale;

/// <summary>
/// Rates that are measured in turn, round after round, so that a drift in the machine's pace falls on all of them.
/// </summary>
internal sealed class Rounds
{
    private readonly List<double[]> rates = [];

    public static async Task<Rounds> Of(Func<Task<double[]>> round, int count = 9)
    {
        var rounds = new Rounds();
        while (rounds.rates.Count < count)
        {
            rounds.rates.Add(await round());
        }

        return rounds;
    }

    /// <summary>The rates of copies of a job that run at once, for 3 s, each on a thread of its own, and share nothing.</summary>
    public static async Task<double[]> InProcess(JobSource source, int copies)
    {
        var job = JobReader.Read(source with { Overrides = ["stop.time=3s"] });
        var runs = Enumerable.Range(0, copies).Select(_ => Task.Run(() => new InProcessRun(job).Finish().AsTask()));
        var results = await Task.WhenAll(runs);
        return Array.ConvertAll(results, result => result.Rate());
    }

    public string Rate(int measure) => $"{rates.Select(round => round[measure]).Median():N0}";

    /// <summary>The median of the rounds' ratios, and their range.</summary>
    public string Ratio(int measure, int baseline)
    {
        double[] ratios = [.. rates.Select(round => round[measure] / round[baseline])];
        return $"{ratios.Median():F2}× ({ratios.Min():F2} to {ratios.Max():F2})";
    }
}
