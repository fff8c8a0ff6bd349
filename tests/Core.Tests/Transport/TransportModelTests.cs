using System.Text.Json;
using OptCluster.Numerics;
using OptCluster.Problems.Transport;

namespace OptCluster.Tests.Transport;

public sealed class TransportModelTests
{
    [Fact]
    public void A_schedule_worked_on_paper()
    {
        // The first two customers tie as nearest.
        // After the first, the second is nearest but does not fit, so the fourth is served.
        var instance = new TransportInstance(
            [new Supplier(0, 0, Stock: 100, Capacity: 10, Speed: 2, TripCost: 100, DistanceCost: 3, HandlingTime: 0.5)],
            [new Customer(0, 3, 26), new Customer(3, 0, 5), new Customer(50, 50, 0), new Customer(-4, 6, 4)]);
        List<Trip> trips = [];

        var (cost, time, load) = new VehicleSchedule(instance).Drive(0, [26, 5, 0, 4], trips);

        var length = (2 * 6) + (3 + 5 + Math.Sqrt(52)) + 6;
        Assert.Equal(
            ["2 × 0:10", "1 × 0:6 3:4", "1 × 1:5"],
            trips.Select(
                trip => $"{trip.Times} × {string.Join(' ', trip.Deliveries.Select(stop => $"{stop.Customer}:{stop.Units}"))}"));
        Assert.Equal(400 + (3 * length), cost, tolerance: 1e-9);
        Assert.Equal((length / 2) + 17.5, time, tolerance: 1e-9);
        Assert.Equal(35, load);
    }

    [Fact]
    public async Task The_reference_plan_has_its_published_values()
    {
        var check = JsonElement.Parse(File.ReadAllText(Repository.Data("transport/check.json")));
        var instance = check.GetProperty("instance");
        var shipments = check.GetProperty("shipments");
        var job = $"{{problem: {{transport: {instance}, start: [{{shipments: {shipments}}}]}}, stop: {{evaluations: 1}}}}";

        var plan = Assert.Single((await TestJobs.Run(TestJobs.ReadIn(Repository.Data("transport"), job))).Front);

        Assert.True(plan.Feasible);
        Assert.Equal(check.GetProperty("cost").GetDouble(), plan.Objectives["cost"], tolerance: 1e-9);
        Assert.Equal(check.GetProperty("time").GetDouble(), plan.Objectives["time"], tolerance: 1e-9);
    }

    [Theory, InlineData(false, "0 10 0"), InlineData(true, "2 6 2")]
    public void A_shortfall_goes_to_who_serves_or_to_all_by_their_spare_stock(bool proportional, string expected)
    {
        double[] plan = [0, 4, 0];

        new PlanRepair(Instance([20, 24, 20], [10]), proportional ? RepairRule.Proportional : RepairRule.Concentrated, new Rng(1))
            .Repair(plan);

        Assert.Equal(expected, string.Join(' ', plan));
    }

    [Fact]
    public void A_row_is_scaled_to_its_stock_and_a_surplus_is_taken_from_the_smallest_first()
    {
        double[] plan = [10, 30, 2, 0, 7, 0];

        new PlanRepair(Instance([20, 50, 50], [10, 15]), RepairRule.Concentrated, new Rng(1)).Repair(plan);

        Assert.Equal([3, 15, 0, 0, 7, 0], plan);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Any_shipments_are_mended_into_a_plan_that_a_second_mending_leaves_alone(bool proportional)
    {
        var random = new Rng(1);
        for (var sample = 0; sample < 2_000; sample++)
        {
            var most = random.Chance(0.2) ? 200_000_000 : 30;
            int[] demands = [.. Enumerable.Range(0, 1 + random.Next(4)).Select(_ => random.Next(most))];
            int[] stocks = [.. Enumerable.Range(0, 1 + random.Next(5)).Select(_ => random.Next(most))];
            stocks[0] += Math.Max(0, demands.Sum() - stocks.Sum());
            var problem = new TransportProblem(Instance(stocks, demands));
            var repair =
                new PlanRepair(problem.Instance, proportional ? RepairRule.Proportional : RepairRule.Concentrated, random);
            double[] plan = [.. problem.Space.Upper.Select(upper => random.Chance(0.2) ? upper : random.NextDouble(-0.5, upper))];

            repair.RepairAround(plan, random.Next(stocks.Length + 1) - 1);

            Assert.Equal(problem.Space.Decode(plan), plan);
            Assert.All(plan.Chunk(demands.Length).Zip(stocks), row => Assert.InRange(row.First.Sum(), 0, row.Second));
            Assert.Equal(demands, demands.Select((_, customer) => (int)plan.Chunk(demands.Length).Sum(row => row[customer])));
            double[] again = [.. plan];
            repair.Repair(again);
            Assert.Equal(plan, again);
        }
    }

    private static TransportInstance Instance(int[] stocks, int[] demands) =>
        new(
            [.. stocks.Select(stock => new Supplier(0, 0, stock, 10, 1, 1, 1, 1))],
            [.. demands.Select(demand => new Customer(1, 1, demand))]);
}
