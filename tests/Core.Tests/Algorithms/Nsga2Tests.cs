using OptCluster.Algorithms.Nsga2;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;
using OptCluster.Tests.Fronts;

namespace OptCluster.Tests.Algorithms;

public sealed class Nsga2Tests
{
    private const int Samples = 20_000;

    [Theory]
    [InlineData("zdt1", 0.8696)]
    [InlineData("zdt2", 0.5364)]
    [InlineData("zdt3", 1.3276)]
    [InlineData("zdt4", 0.8648)]
    [InlineData("zdt6", 0.4960)]
    public async Task Auto_beats_the_hypervolume_of_pagmos_nsga2(string builtin, double pagmo)
    {
        var result =
            await TestJobs.Run($"{{problem: {{builtin: {builtin}}}, reference: [1.1, 1.1], stop: {{evaluations: 25000}}}}");

        Assert.InRange(result.Front.Count, 90, 100);
        Assert.InRange(result.Hypervolume.Value, pagmo, 1.34);
    }

    [Fact]
    public async Task With_six_objectives_contribution_reaches_the_front_and_crowding_does_not()
    {
        const string Job = "{problem: {builtin: dtlz2, objectives: 6}, algorithm: {name: nsga2}, stop: {evaluations: 8000}}";
        static double MeanRadius(JobResult result) =>
            result.Front.Average(point => Math.Sqrt(point.Objectives.Values.Sum(value => value * value)));

        Assert.InRange(MeanRadius(await TestJobs.Run(Job)), 1, 1.03);
        Assert.InRange(MeanRadius(await TestJobs.Run(Job, "algorithm.selection=crowding")), 1.05, 4);
    }

    [Fact]
    public async Task Auto_crosses_infeasible_ground_to_a_better_region()
    {
        // Each x has a wide feasible stretch and a narrow one, which is the better. The true front's hypervolume is 0.8767.
        const string Job = """
            problem:
              variables: {u: {min: 0, max: 1}, x: {min: 0, max: 1, size: 5}}
              let: {g: 1 + sum((x - 0.85)^2)}
              minimize: {a: u, b: g * (1 - sqrt(u / g))}
              constraints: [abs(x - 0.55) >= 0.27]
            reference: 1.1
            stop: {evaluations: 5000}
            """;

        for (var seed = 1; seed <= 20; seed++)
        {
            Assert.InRange((await TestJobs.Run(Job, $"seed={seed}")).Hypervolume.Value, 0.865, 0.8767);
        }
    }

    [Fact]
    public void A_leap_redraws_one_number_anywhere_and_often_on_a_bound()
    {
        var leap = new RandomReset(new SearchSpace([Variable.Permutation("p", 2), Variable.Reals("x", 2, 0, 10)]), new Rng(1));
        double[][] children = [.. Enumerable.Range(0, Samples).Select(_ => new double[4])];

        Array.ForEach(children, child => leap.Build([1, 0, 3, 3], child));

        Assert.All(children, child => Assert.True(child is [1, 0, 3, not 3] or [1, 0, not 3, 3]));
        Assert.Equal(1.0 / 12, children.Average(child => child.Contains(10) ? 1 : 0), tolerance: 0.01);
        Assert.Equal(5, children.Average(child => child[2] + child[3] - 3), tolerance: 0.1);
    }

    [Theory, InlineData("sbx"), InlineData("adaptive")]
    public async Task Permutations_integers_and_choices_are_searched_together(string variation)
    {
        var result = await TestJobs.Run($$"""
            problem:
              variables:
                p: {type: permutation, size: 7}
                n: {type: integer, min: 0, max: 4}
                k: {type: choice, values: [a, b, c]}
              let: {waste: 'sum(abs(p - range(0, 7))) + (k != "b")'}
              minimize: {up: n + waste, down: 4 - n + waste}
            algorithm: {name: nsga2, variation: {{variation}}, islands: 2, population: 31}
            stop: {evaluations: 8000}
            """);

        Assert.Equal(
            [(0, 4), (1, 3), (2, 2), (3, 1), (4, 0)],
            result.Front.Select(point => ((int)point.Objectives["up"], (int)point.Objectives["down"])));
    }

    [Fact]
    public async Task Equal_scores_at_the_start_let_in_no_broken_permutation()
    {
        var result = await TestJobs.Run("""
            problem:
              variables: {p: {type: permutation, size: 7}}
              minimize: {a: 'sum(p)', b: 'p[0]'}
            algorithm: nsga2
            stop: {evaluations: 3000}
            """);

        Assert.Equal(21, Assert.Single(result.Front).Objectives["a"]);
    }

    [Fact]
    public void Crowding_keeps_the_ends_and_the_sparse_and_a_repeat_comes_last()
    {
        var rivals = Points.With([0, 10], [1, 9], [1.5, 8.5], [6, 4], [10, 0], [10, 0], [11, 11]);

        Assert.Equal(
            [0, 4, 3, 2, 1, 6],
            new Survival(Selection.Crowding, objectives: 2, rivals.Count, new Rng(1)).Select(rivals, 6).ToArray());
    }

    [Fact]
    public void Crossover_keeps_the_mean_and_spreads_by_its_distribution()
    {
        var crossover =
            new SimulatedBinaryCrossover(new SearchSpace([Variable.Reals("x", Samples, -1e9, 1e9)]), new Rng(1), index: 2);
        var (one, other) = (new double[Samples], new double[Samples]);

        crossover.Cross([.. Enumerable.Repeat(4.0, Samples)], [.. Enumerable.Repeat(2.0, Samples)], one, other);

        double[] spreads = [.. one.Where(value => value != 4).Select(value => value - 3)];
        Assert.All(one.Zip(other), pair => Assert.Equal(6, pair.First + pair.Second, tolerance: 1e-9));
        Assert.Equal(0.5, (double)spreads.Length / Samples, tolerance: 0.015);
        Assert.Equal(0.5, spreads.Average(spread => spread > 0 ? 1 : 0), tolerance: 0.015);
        Assert.Equal(0.5 * 0.8 * 0.8 * 0.8, spreads.Average(spread => Math.Abs(spread) < 0.8 ? 1 : 0), tolerance: 0.015);
        Assert.Equal(0.5 / 8, spreads.Average(spread => Math.Abs(spread) > 2 ? 1 : 0), tolerance: 0.01);
    }

    [Fact]
    public void Mutation_steps_by_its_distribution()
    {
        var genes = new double[Samples];

        new PolynomialMutation(new SearchSpace([Variable.Reals("x", Samples, -1, 1)]), new Rng(1), index: 2)
            .Mutate(genes, chance: 0.5);

        Assert.Equal(0.5, genes.Average(gene => gene == 0 ? 1 : 0), tolerance: 0.015);
        Assert.Equal(0.25 * 0.8 * 0.8 * 0.8, genes.Average(gene => gene > 0.4 ? 1 : 0), tolerance: 0.01);
    }

    [Fact]
    public void Crossover_swaps_choices_and_never_blends_them()
    {
        Choice[] metals = [new("steel", null), new("brass", null), new("zinc", null)];
        var space = new SearchSpace(Enumerable.Range(0, 100).Select(i => Variable.OneOf($"metal{i}", metals)));
        var (one, other) = (new double[100], new double[100]);

        new SimulatedBinaryCrossover(space, new Rng(1), index: 2)
            .Cross(new double[100], [.. Enumerable.Repeat(2.0, 100)], one, other);

        Assert.Equal([(0, 2), (2, 0)], one.Zip(other).Distinct().Order());
    }

    [Fact]
    public void Mutation_moves_an_integer_however_short_its_steps()
    {
        var space = new SearchSpace([Variable.Integer("n", -5, 5)]);
        var mutation = new PolynomialMutation(space, new Rng(1), index: 1_000);
        double Mutant()
        {
            double[] genes = [0];
            mutation.MutateOne(genes);
            return space.Decode(genes)[0];
        }

        Assert.Equal([-1, 1], Enumerable.Range(0, 100).Select(_ => Mutant()).Distinct().Order());
    }
}
