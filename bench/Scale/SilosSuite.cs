using OptCluster.Tests.Support.Processes;

namespace OptCluster.Bench.Scale;

/// <summary>
/// Eight islands on a cluster of one silo process and on one of two, each of one thread, with PostgreSQL on the same machine.
/// </summary>
internal static class SilosSuite
{
    // The order of the rates in a round.
    private const int OneSilo = 0;
    private const int TwoSilos = 1;
    private const int OneCopy = 2;
    private const int TwoCopies = 3;
    private const int TwiceTheSlowerCopy = 4;

    public static async Task Run(string[] arguments)
    {
        await using var postgres = await ThrowawayPostgres.Create(isDurable: true);
        await using var small = new LocalCluster(await postgres.NewDatabase());
        await using var large = new LocalCluster(await postgres.NewDatabase());
        var one = await small.StartWarm(silos: 1);
        var two = await large.StartWarm(silos: 2);

        Table.Begin(
            "One-thread silos on PostgreSQL, `de` on 8 islands, in evaluations a second",
            [
                "Job",
                "1 silo",
                "2 silos",
                "1 → 2 silos (mark 1.8×)",
                "The machine's own gain",
                "The same at its slower core's pace",
            ]);
        foreach (var (name, source) in Workloads.EightIslands())
        {
            var rounds = await Rounds.Of(async () =>
            {
                double[] rates = [await one.RateOf(source), await two.RateOf(source), .. await Rounds.InProcess(source, 1)];
                var pair = await Rounds.InProcess(source, 2);

                // Islands stay on their silo, so the faster core cannot take work from the slower.
                return [.. rates, pair.Sum(), 2 * pair.Min()];
            });
            Table.Row(
                name,
                rounds.Rate(OneSilo),
                rounds.Rate(TwoSilos),
                rounds.Ratio(TwoSilos, OneSilo),
                rounds.Ratio(TwoCopies, OneCopy),
                rounds.Ratio(TwiceTheSlowerCopy, OneCopy));
        }
    }
}
