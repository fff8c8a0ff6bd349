using System.Text.Json;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Transport;

public sealed class TripsTests
{
    private const string Depots = "{problem: {transport: depots.json}, stop: {evaluations: 3000}}";

    [Fact]
    public async Task A_plans_trips_deliver_every_demand_at_its_cost()
    {
        using var folder = new TemporaryFolder();
        var result = await TestJobs.Run(Depots);
        var file = folder.Write("result.json", result.ToJson());

        var plan = JsonElement.Parse(await ConsoleProcess.Run("trips", file, "--plan", "2", "--json"));
        var text = await ConsoleProcess.Run("trips", folder.Root);

        var toAshby = from trip in plan.GetProperty("trips").EnumerateArray()
                      from stop in trip.GetProperty("stops").EnumerateArray()
                      where stop.GetProperty("customer").GetString() == "Ashby"
                      select trip.GetProperty("times").GetInt32() * stop.GetProperty("units").GetInt32();
        Assert.Equal(42, toAshby.Sum());
        Assert.Equal(result.Front[1].Objectives["cost"], plan.GetProperty("cost").GetDouble(), tolerance: 1e-8);
        Assert.StartsWith($"Plan 1 of {result.Front.Count}: cost ", text);
        Assert.Contains("Ashby (", text);
    }

    [Theory]
    [InlineData(Depots, "", "--plan must be from 1 to")]
    [InlineData("{problem: {builtin: zdt1}, stop: {evaluations: 10}}", "", "holds no transport plans")]
    [InlineData(Depots, "\"fingerprint\"", "is not a job's result")]
    public async Task A_wrong_file_or_plan_is_bad_input(string job, string cutAt, string message)
    {
        using var folder = new TemporaryFolder();
        folder.Write("result.json", (await TestJobs.Run(job)).ToJson().Split(cutAt)[0]);

        using var console = ConsoleProcess.Start(["trips", folder.Root, "--plan", "101"]);

        Assert.Equal(2, await console.Exit());
        Assert.Contains(message, console.Errors);
    }
}
