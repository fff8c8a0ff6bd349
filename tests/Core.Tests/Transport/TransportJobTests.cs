using System.Globalization;
using System.Text;
using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Jobs.Results;
using OptCluster.Model.Fronts;
using OptCluster.Running;

namespace OptCluster.Tests.Transport;

public sealed class TransportJobTests
{
    private const string Depots = "{problem: {transport: depots.json}, stop: {evaluations: 6001}}";

    public static TheoryData<string> Algorithms { get; } =
    [
        "auto",
        "pso",
        "{name: pso, repair: proportional}",
        "{name: mspso, repair: proportional}",
        "{name: mspso, handovers: 0}",
        "{name: mspso, slaveScore: share, repair: proportional}",
        "{name: mspso, decomposition: objectives}",
        "{name: mspso, decomposition: structure}",
    ];

    [Theory, MemberData(nameof(Algorithms))]
    public async Task Every_plan_is_feasible_and_carries_its_true_cost_and_time(string algorithm)
    {
        var result = await TestJobs.Run(Depots, $"algorithm={algorithm}");

        Assert.Equal(6_001, result.Evaluations);
        Assert.InRange(result.Front.Count, 2, 100);
        foreach (var plan in result.Front.Where((_, index) => index % 4 == 0))
        {
            var rescored =
                await TestJobs.Run(Depots, $"problem.start=[{{shipments: {plan.Variables["shipments"]}}}]", "stop.evaluations=1");
            var trips = PlanTrips.Of(result.Instance.Value, plan, "result.json");

            Assert.True(plan.Feasible && rescored.Front[0].Feasible);
            Assert.Equal(rescored.Front[0].Objectives, plan.Objectives);
            Assert.Equal(rescored.Front[0].Constraints, plan.Constraints);
            Assert.Equal(plan.Objectives["cost"], trips.Sum(trip => trip.Times * trip.Cost), tolerance: 1e-8);
            Assert.Equal(plan.Objectives["time"], trips.Sum(trip => trip.Times * trip.Time), tolerance: 1e-8);
        }
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task Threads_and_a_restart_after_every_epoch_leave_the_answer_alone(string algorithm)
    {
        var job = TestJobs.Read(Depots, $"algorithm={algorithm}");
        using var pool = new ComputePool(2);
        var restarted = new InProcessRun(job, pool);
        while (await restarted.Advance())
        {
            restarted.Reload();
        }

        Assert.Equal((await TestJobs.Run(job)).Fingerprint, (await restarted.Finish()).Fingerprint);
    }

    [Theory, InlineData(1), InlineData(81), InlineData(103), InlineData(441)]
    public async Task A_budget_is_met_exactly_although_rows_cost_a_fraction(int budget)
    {
        var result = await TestJobs.Run(Depots, $"stop.evaluations={budget}");

        Assert.Equal((budget, budget), (result.Evaluations, result.Islands.Sum(island => island.Evaluations)));
    }

    [Theory]
    [InlineData(1, 7, "context")]
    [InlineData(2, 0, "context")]
    [InlineData(2, 0, "share")]
    [InlineData(3, 21, "context")]
    [InlineData(3, 21, "share")]
    public async Task An_instance_with_no_choice_gives_its_one_plan(int suppliers, int demand, string slaveScore)
    {
        const string Supplier =
            """{"x": 0, "y": 0, "stock": 7, "capacity": 7, "speed": 1, "tripCost": 0, "distanceCost": 1, "handlingTime": 0}""";
        var listed = string.Join(", ", Enumerable.Repeat(Supplier, suppliers));
        var file = $$"""{"suppliers": [{{listed}}], "customers": [{"x": 3, "y": 4, "demand": {{demand}}}]}""";
        var source = new JobSource("job.yaml", Depots)
        {
            Seed = 1,
            Overrides = [$"algorithm={{name: mspso, slaveScore: {slaveScore}}}"],
            Files = [new JobFile("depots.json", Encoding.UTF8.GetBytes(file))],
        };

        var result = await TestJobs.Run(JobReader.Read(source));

        Assert.Equal(("evaluations", demand / 7 * 10), (result.StopReason, Assert.Single(result.Front).Objectives["cost"]));
    }

    [Fact]
    public async Task Slaves_come_close_to_the_best_known_front_and_cover_a_lone_swarms()
    {
        var job = TestJobs.ReadIn(
            Repository.Data("transport"), "{problem: {transport: 12x16.json}, algorithm: mspso, stop: {evaluations: 60000}}");
        var split = ResultFront.Minimized(await TestJobs.Run(job), job.Problem);
        var lone = ResultFront.Minimized(
            await TestJobs.Run(JobReader.Read(job.Source with { Overrides = ["algorithm=pso"] })), job.Problem);
        var known = File.ReadLines(Repository.Data("transport/best-known.csv"))
            .Select(line => line.Split(','))
            .Where(cells => cells[0] == "12x16")
            .Select(cells => Array.ConvertAll(cells[1..], cell => double.Parse(cell, CultureInfo.InvariantCulture)));

        Assert.InRange(known.Average(best => split.Min(point => Math.Max(point[0] / best[0], point[1] / best[1]))), 0.98, 1.02);
        Assert.InRange(FrontPoints.Coverage(split, lone), 0.9, 1);
        Assert.InRange(FrontPoints.Coverage(lone, split), 0, 0.05);
    }

    [Theory]
    [InlineData("algorithm=de", "cannot solve a problem with a transport plan")]
    [InlineData("algorithm={name: mspso, slaveScore: share, handovers: 5}", "must be 0 where slaveScore is share")]
    [InlineData("problem.start=[{shipments: [[1, 2]]}]", "must have 4 rows")]
    public void A_bad_setting_is_refused(string setting, string message) =>
        Assert.Contains(message, TestJobs.Refusal(Depots, setting));
}
