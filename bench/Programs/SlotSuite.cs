using OptCluster.Grains;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Bench.Programs;

/// <summary>
/// How busy a job keeps the slots of real silos. Its program sleeps, so the figure does not depend on this machine's cores.
/// </summary>
internal static class SlotSuite
{
    private const int Silos = 4;
    private const int SlotsPerSilo = 8;

    // A call is slow if the point's fifth and sixth decimals are under 05, which happens one time in twenty.
    private const string Script = """
        while read -r line; do
          x=${line#*:}; x=${x%?}
          case $x in 0.????0[0-4]*) sleep "$1" ;; *) sleep 0.2 ;; esac
          echo "$x"
        done
        """;

    private static readonly Scenario[] Scenarios =
    [
        new("even", "one island of 128; 0.2 s each", Islands: 1, Population: 128, SlowSeconds: 0.2, Evaluations: 128 * 25),
        new(
            "uneven",
            "16 islands of 32; one in twenty takes 20 s",
            Islands: 16,
            Population: 32,
            SlowSeconds: 20,
            Evaluations: 16 * 32 * 6),
    ];

    /// <summary>
    /// The first scenario takes about 20 s and the second two or three minutes. An argument chooses one by name.
    /// </summary>
    public static async Task Run(string[] arguments)
    {
        await using var postgres = await ThrowawayPostgres.Create();
        await postgres.Start();
        await using var cluster = new LocalCluster(await postgres.NewDatabase());
        await cluster.AddSilos(Silos, "--allow-code", "--slots", $"{SlotsPerSilo}");
        var jobs = await cluster.Connect();

        // New silos spend their first seconds in JIT compilation, here all four on the same cores. Silos in service
        // are past that, so a first job is left out of the measurement.
        var warmUp = Scenarios[0] with { Name = "warm-up", Evaluations = 128 * 12 };
        await jobs.Submit("warm-up", Write(warmUp).RequireSource());
        await jobs.WaitForEnd("warm-up");
        Table.Begin($"Slots in use, on {Silos} silos of {SlotsPerSilo}", "job", "evaluations", "seconds", "busy");
        foreach (var scenario in Scenarios.Where(scenario => arguments.Length == 0 || arguments.Contains(scenario.Name)))
        {
            await jobs.Submit(scenario.Name, Write(scenario).RequireSource());
            var result = (await jobs.WaitForEnd(scenario.Name)).ReadResult();
            var busy = await BusySeconds(jobs, scenario) / (Silos * SlotsPerSilo * result.Seconds);
            Table.Row(scenario.Description, $"{result.Evaluations:N0}", $"{result.Seconds:F1}", $"{busy:P1}");
        }
    }

    private static async Task<double> BusySeconds(JobClient jobs, Scenario scenario) =>
        (await jobs.Journal(scenario.Name, after: null, scenario.Evaluations)).Sum(entry => entry.Outcome.Seconds);

    private static Job Write(Scenario scenario)
    {
        var folder = Folders.Artifacts("slots");
        File.WriteAllText(Path.Combine(folder, "sleeper.sh"), Script + "\n");
        File.WriteAllText(Path.Combine(folder, "job.yaml"), $$"""
            seed: 1
            problem:
              variables: {x: {min: 0.1, max: 0.9} }
              program: {command: [sh, sleeper.sh, {{scenario.SlowSeconds}}], mode: stream, cache: false}
              minimize: sin(1e6 * value)
            algorithm: {name: de, islands: {{scenario.Islands}}, population: {{scenario.Population}}}
            stop: {evaluations: {{scenario.Evaluations}}}
            """);
        return Job.Load(Path.Combine(folder, "job.yaml"));
    }

    private sealed record Scenario(
        string Name,
        string Description,
        int Islands,
        int Population,
        double SlowSeconds,
        int Evaluations);
}
