using OptCluster.Algorithms.Mspso.Slaves;
using OptCluster.Model;
using OptCluster.Running;
using OptCluster.Search;

namespace OptCluster.Tests.Algorithms;

public sealed class MspsoTests
{
    private const string Plant = """
        problem:
          variables: {a: {min: -5, max: 5}, n: {type: integer, min: 0, max: 9}, x: {min: -5, max: 5, size: 8}}
          minimize: {objective: '(a * n - 7)^2 + (x[0] + x[5] - 1)^2 + (x[5] - x[7])^2 + sum((x[1:5] - 1)^2) + x[6]^2'}
        algorithm: {name: mspso}
        stop: {evaluations: 30000}
        """;

    private const string Second = "problem.minimize.other=sum(x^2)";

    public static TheoryData<string, string> Cuts { get; } =
    [
        ("decomposition: nodes", "a, n, x[0:3] | x[3:8]"),
        ("parts: 3", "a, n, x[0:2] | x[2:5] | x[5:8]"),
        ("weights: [1, 4]", "a, n | x"),
        ("weights: [1e9, 1e-9, 1e-9]", "a, n, x[0:6] | x[6] | x[7]"),
        ("decomposition: structure", "a, n | x[0], x[5], x[7] | x[1:5], x[6]"),
        ("grouping: evaluations", "a, n | x[0], x[5], x[7] | x[1:5], x[6]"),
        ("decomposition: structure, parts: 2", "a, n, x[0], x[5], x[7] | x[1:5], x[6]"),
        ("grouping: evaluations, surveyEvaluations: 0", "a, n, x"),
        ("decomposition: natural", "a | n | x"),
        ("groups: [[a, 'x[-1]'], 'x[:3]']", "a, x[7] | x[0:3] | n, x[3:7]"),
    ];

    [Theory, MemberData(nameof(Cuts))]
    public async Task Each_decomposition_cuts_as_asked_and_solves_the_problem(string options, string parts)
    {
        var result = await TestJobs.Run(Plant, $"algorithm={{name: mspso, {options}}}");

        Assert.Equal(parts, string.Join(" | ", Parts(result)));
        Assert.InRange(result.Best.Objectives["objective"], 0, 1e-8);
    }

    [Fact]
    public async Task Objectives_gives_each_a_slave_that_finds_its_end_of_the_front()
    {
        var result = await TestJobs.Run(Plant, Second, "algorithm.decomposition=objectives");

        Assert.Equal(["objective", "other"], Parts(result));
        Assert.InRange(result.Front.Min(point => point.Objectives["objective"]), 0, 1e-4);
        Assert.InRange(result.Front.Min(point => point.Objectives["other"]), 0, 1e-4);
        Assert.InRange(result.Front.Count, 50, 100);
    }

    [Theory, InlineData("decomposition: objectives"), InlineData("grouping: evaluations"), InlineData("parts: 4")]
    public async Task A_restart_after_every_epoch_leaves_the_answer_alone(string options)
    {
        var job = TestJobs.Read(Plant, Second, $"algorithm={{name: mspso, {options}}}", "stop.evaluations=9000");
        var restarted = new InProcessRun(job);
        while (await restarted.Advance())
        {
            restarted.Reload();
        }

        Assert.Equal((await TestJobs.Run(job)).Fingerprint, (await restarted.Finish()).Fingerprint);
    }

    [Theory, InlineData("formula"), InlineData("evaluations")]
    public async Task Structure_finds_scattered_groups_among_a_thousand_variables(string grouping)
    {
        var result = await TestJobs.Run(
            Interleaved(groups: 50, size: 20),
            $"algorithm.grouping={grouping}",
            "stop.evaluations=50000",
            "stop.generations=700");

        Assert.Equal(
            Enumerable.Range(0, 50).Select(group => string.Join(", ", Members(group, 50, 20).Select(gene => $"x[{gene}]"))),
            Parts(result));
        Assert.InRange(result.Islands.Where(island => island.Kind == "surveyor").Sum(island => island.Evaluations), 0, 25_000);
    }

    [Fact]
    public async Task Slaves_end_a_hundred_times_closer_than_a_lone_swarm()
    {
        var job = Interleaved(groups: 20, size: 10);
        var (split, lone) = (await TestJobs.Run(job), await TestJobs.Run(job, "algorithm=pso"));

        Assert.InRange(split.Best.Objectives["objective"], 0, lone.Best.Objectives["objective"] / 100);
    }

    [Fact]
    public async Task A_budget_of_less_than_one_round_still_ends_with_the_parts_joined()
    {
        var job = Interleaved(groups: 40, size: 2);
        var (split, lone) = (await TestJobs.Run(job, "stop.evaluations=12000"), await TestJobs.Run(job, "stop.evaluations=440"));

        Assert.InRange(split.Best.Objectives["objective"], 0, lone.Best.Objectives["objective"] / 100);
    }

    [Theory]
    [InlineData("decomposition: objectives", "only for a job with several")]
    [InlineData("parts: 11", "algorithm.parts must be from 1 to 10")]
    [InlineData("parts: 3, weights: [1, 2]", "must have 3 numbers, but has 2")]
    [InlineData("decomposition: nodes, groups: [a]", "applies only where the decomposition is natural")]
    [InlineData("groups: [[a], [b]]", "must be a variable (a, n, x)")]
    [InlineData("groups: [x, 'x[2]']", "names x[2] twice")]
    [InlineData("groups: ['x[8]']", "one or more of the 8 elements of x")]
    [InlineData("groups: [[]]", "has an empty group")]
    public void A_bad_decomposition_is_refused(string options, string message) =>
        Assert.Contains(message, TestJobs.Refusal(Plant, $"algorithm={{name: mspso, {options}}}"));

    [Fact]
    public async Task A_slave_whose_order_is_cut_to_nothing_does_not_report_its_earlier_finds()
    {
        var job = TestJobs.Read(Plant, "algorithm.decomposition=nodes");
        var master = new InProcessRun(job);
        await master.Advance();
        var first = master.Loop.Plan()[0];
        var slave = IslandHost.Create(job.Spec, first.Blueprint, new ScorerContext(first.Island));
        async Task<int> Finds(Assignment assignment) =>
            ((FoundParts)(await slave.Run(assignment, pool: null, CancellationToken.None)).Payload).Parts.Count;

        Assert.NotEqual(0, await Finds(first));
        Assert.Equal(0, await Finds(first with { Blueprint = null, Order = first.Order with { Generations = 0 } }));
    }

    private static IEnumerable<string> Parts(JobResult result) =>
        result.Islands.Where(island => island.Kind == "slave").Select(island => island.Part);

    private static IEnumerable<int> Members(int group, int groups, int size) =>
        Enumerable.Range(0, size).Select(member => (member * groups) + group);

    private static string Interleaved(int groups, int size)
    {
        var terms = Enumerable.Range(0, groups).Select(group => $"sum(z[[{string.Join(", ", Members(group, groups, size))}]])^2");
        return $$"""
            problem:
              variables: {x: {min: -100, max: 100, size: {{groups * size}}} }
              let: {z: 'x - 80 * sin(range(0, {{groups * size}})^2)'}
              minimize: 'sum(z^2) + {{string.Join(" + ", terms)}}'
            algorithm: {name: mspso, decomposition: structure}
            stop: {evaluations: 80000}
            """;
    }
}
