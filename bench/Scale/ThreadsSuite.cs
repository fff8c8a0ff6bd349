using OptCluster.Bench.Speed;
using OptCluster.Input;

namespace OptCluster.Bench.Scale;

/// <summary>A fresh <c>optcluster run</c>, with its silo, its checkpoints and its compiling, against the in-process runner and on two threads.</summary>
internal static class ThreadsSuite
{
    public static async Task Run(string[] arguments)
    {
        Table.Begin(
            "`optcluster run`, `de` on 8 islands, in evaluations a second",
            "Job", "In process", "1 thread", "2 threads", "Silo against in process (mark 0.9×)", "1 → 2 threads (mark 1.8×)", "The machine's own gain");
        foreach (var (name, source) in Workloads.EightIslands())
        {
            var rounds = await Rounds.Of(async () =>
                [.. await Rounds.InProcess(source, 1), await Console(source, 1), await Console(source, 2), (await Rounds.InProcess(source, 2)).Sum()]);
            Table.Row(name, rounds.Rate(0), rounds.Rate(1), rounds.Rate(2), rounds.Ratio(1, 0), rounds.Ratio(2, 1), rounds.Ratio(3, 0));
        }
    }

    private static async Task<double> Console(JobSource source, int threads) => (await ConsoleRun.Of(source.Text, threads)).Rate();
}
