using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators.Migration;
using OptCluster.Running;
using OptCluster.Search;

namespace OptCluster.Tests.Operators;

public sealed class MigrationTests
{
    private static readonly Problem Problem = new FunctionProblem(x => x[0], Variable.Real("x", 0, 100));

    [Theory]
    [InlineData("ring", 4, "0-1 0-3 1-2 2-3")]
    [InlineData("ring", 2, "0-1")]
    [InlineData("ring", 1, "")]
    [InlineData("star", 4, "0-1 0-2 0-3")]
    [InlineData("complete", 3, "0-1 0-2 1-2")]
    [InlineData("torus", 6, "0-1 0-2 0-3 1-2 1-4 2-5 3-4 3-5 4-5")]
    [InlineData("none", 4, "")]
    public void A_topology_links_these_islands(string topology, int islands, string links)
    {
        var place = new Place("job.yaml");
        var options = new Section(
            new MapNode(place, [new MapEntry(new ScalarNode(place, "topology"), new ScalarNode(place, topology))]), "algorithm");

        Assert.Equal(
            links,
            string.Join(' ', MigrationMatrix.Read(options, islands, 0.1).Links.Select(link => $"{link.First}-{link.Second}")));
    }

    [Theory]
    [InlineData("matrix: [[0.9, 0.1], [0.2, 0.8]]", "row 2, column 1 must be 0.1")]
    [InlineData("matrix: [[1.1, -0.1], [-0.1, 1.1]]", "row 1, column 1 must be")]
    [InlineData("matrix: [[0.9, 0.1], [0.1, 0.8]]", "row 2 of algorithm.matrix must sum to 1, but sums to 0.9")]
    [InlineData("matrix: [[1, 0], [0]]", "row 2 of algorithm.matrix must have 2 numbers")]
    [InlineData("islands: 3, matrix: [[1, 0], [0, 1]]", "a row for each of the 3 islands")]
    [InlineData("topology: ring, matrix: [[1]]", "cannot stand with topology")]
    [InlineData("rate: 0.6", "at most 1/2")]
    public void A_bad_matrix_is_refused_by_its_cell(string options, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(
                () => TestJobs.Read($"{{problem: {{builtin: sphere}}, algorithm: {{name: de, {options}}}}}")).Message);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Swaps_lose_nobody_and_fractions_carry_over(int rule)
    {
        var matrix = new MigrationMatrix(3, [new Link(0, 1, 0.03), new Link(1, 2, 0.5)]);
        MigrantExchange[] exchanges = [.. Enumerable.Range(0, 3).Select(_ => new MigrantExchange((EmigrantRule)rule, Context()))];
        Population[] islands = [TenFrom(0), TenFrom(10), TenFrom(20)];
        List<AlgorithmState> routerStates = [];
        var sent = new int[3];
        for (var round = 0; round < 10; round++)
        {
            // The router is built again in every round, as after a restart, so the fractions must be in its state.
            var router = new MigrationRouter(matrix, population: 10, new AlgorithmContext(Problem, new Rng(1), routerStates));
            var leaving = router.Begin();
            var reports = islands.Select((members, i) =>
                new Report { Island = i, Best = members, Emigrants = exchanges[i].PickEmigrants(members, leaving[i]) });
            var immigrants = router.Deliver([.. reports]);
            for (var i = 0; i < 3; i++)
            {
                exchanges[i].PlaceImmigrants(islands[i], immigrants[i]);
                sent[i] += leaving[i];
            }
        }

        double[] everyone =
            [.. islands.SelectMany(each => Enumerable.Range(0, 10).Select(member => each.FitnessOf(member).Objective))];
        Assert.Equal([3, 53, 50], sent);
        Assert.Equal(Enumerable.Range(0, 30).Select(n => (double)n), everyone.Order());
        Assert.Contains(everyone[..10], objective => objective >= 10);
    }

    [Theory]
    [InlineData("memetic", "{builtin: sphere}")]
    [InlineData("eax", "{tsplib: drill.tsp}")]
    [InlineData("pso", "{builtin: sphere}")]
    [InlineData("nsga2", "{builtin: zdt1}")]
    public async Task A_broadcast_sends_every_island_points_from_the_jobs_best(string algorithm, string problem)
    {
        var run = new InProcessRun(TestJobs.Read($"{{problem: {problem}, algorithm: {{name: {algorithm}, islands: 2}}}}"));
        await run.Advance();
        var best = GenesOf(run.Loop.Ledger.Best);

        var immigrants = run.Loop.Plan().Select(assignment => assignment.Order.Immigrants).ToList();

        Assert.Equal([true, true], immigrants.Select(points => points is { Count: > 0 }));
        Assert.All(immigrants.SelectMany(GenesOf), immigrant => Assert.Contains(immigrant, best));
    }

    private static double[][] GenesOf(Population points) => [.. points.Clone().Genes.Chunk(points.Dimensions)];

    private static Population TenFrom(int first) =>
        Populations.WithObjectives([.. Enumerable.Range(first, 10).Select(objective => (double)objective)]);

    private static AlgorithmContext Context() => new(Problem, new Rng(1), []);
}
