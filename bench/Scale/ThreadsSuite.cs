using OptCluster.Bench.Speed;
using OptCluster.Input;

namespace OptCluster.Bench.Scale;

/// <summary>
/// Compares a fresh <c>optcluster run</c>, including its silo, checkpoints and JIT compilation, with the in-process runner,
/// and one thread with two.
/// </summary>
internal static class ThreadsSuite
{
    // The order of the rates in a round.
    private const int OneCopy = 0;
    private const int OneThread = 1;
    private const int TwoThreads = 2;
    private const int TwoCopies = 3;

    public static async Task Run(string[] arguments)
    {
        Table.Begin(
            "`optcluster run`, `de` on 8 islands, in evaluations a second",
            [
                "Job",
                "In process",
                "1 thread",
                "2 threads",
                "Silo against in process (mark 0.9×)",
                "1 → 2 threads (mark 1.8×)",
                "The machine's own gain",
            ]);
        foreach (var (name, source) in Workloads.EightIslands())
        {
            var rounds = await Rounds.Of(async () =>
            [
                .. await Rounds.InProcess(source, copies: 1),
                await ConsoleRate(source, threads: 1),
                await ConsoleRate(source, threads: 2),
                (await Rounds.InProcess(source, copies: 2)).Sum(),
            ]);
            Table.Row(
                name,
                rounds.Rate(OneCopy),
                rounds.Rate(OneThread),
                rounds.Rate(TwoThreads),
                rounds.Ratio(OneThread, OneCopy),
                rounds.Ratio(TwoThreads, OneThread),
                rounds.Ratio(TwoCopies, OneCopy));
        }
    }

    private static async Task<double> ConsoleRate(JobSource source, int threads) =>
        (await ConsoleRun.Of(source.Text, threads)).Rate();
}
