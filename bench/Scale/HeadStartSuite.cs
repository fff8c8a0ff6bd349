using OptCluster.Tests.Support.Processes;

namespace OptCluster.Bench.Scale;

/// <summary>
/// Eight islands on two silos, with and without head starts. <c>transit: 0</c> turns them off, and leaves the cost of
/// generations and messages as it is.
/// </summary>
internal static class HeadStartSuite
{
    // The gain is small beside the noise between rounds, so it takes many of them.
    private const int RoundCount = 25;

    // The order of the rates in a round.
    private const int With = 0;
    private const int Without = 1;

    public static async Task Run(string[] arguments)
    {
        await using var postgres = await ThrowawayPostgres.Create(isDurable: true);
        await using var cluster = new LocalCluster(await postgres.NewDatabase());
        var client = await cluster.StartWarm(silos: 2);

        Table.Begin(
            "Two one-thread silos on PostgreSQL, `de` on 8 islands, in evaluations a second",
            ["Job", "With head starts", "Without", "Ratio (mark 1.1×)"]);
        foreach (var (name, source) in Workloads.EightIslands())
        {
            var undelayed = source with { Overrides = ["algorithm.transit=0"] };
            var rounds = await Rounds.Of(async () => [await client.RateOf(source), await client.RateOf(undelayed)], RoundCount);
            Table.Row(name, rounds.Rate(With), rounds.Rate(Without), rounds.Ratio(With, Without));
        }
    }
}
