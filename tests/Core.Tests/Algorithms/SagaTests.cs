using CsCheck;
using OptCluster.Algorithms.Saga;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;
using OptCluster.Tests.Formulas;

namespace OptCluster.Tests.Algorithms;

public sealed class SagaTests
{
    // With these bounds a gene is its own three digits.
    private static readonly DecimalCode Code = new(new SearchSpace([Variable.Reals("x", 3, 0, 999)]), digits: 3);

    [Theory]
    [InlineData(1, new[] { 187.0, 654, 321 }, new[] { 923.0, 456, 789 })]
    [InlineData(3, new[] { 123.0, 654, 321 }, new[] { 987.0, 456, 789 })]
    [InlineData(8, new[] { 123.0, 456, 781 }, new[] { 987.0, 654, 329 })]
    public void Crossover_swaps_the_digits_after_the_cut(int cut, double[] first, double[] second)
    {
        double[] one = [123, 456, 789], other = [987, 654, 321];

        Code.Cross(one, other, cut);

        Assert.Equal(first, one);
        Assert.Equal(second, other);
    }

    [Theory]
    [InlineData(0, 3, new[] { 423.0, 456, 789 })]
    [InlineData(4, 7, new[] { 123.0, 426, 789 })]
    [InlineData(8, 1, new[] { 123.0, 456, 780 })]
    public void Mutation_adds_to_one_digit_without_a_carry(int position, int step, double[] expected)
    {
        double[] genes = [123, 456, 789];

        Code.Mutate(genes, position, step);

        Assert.Equal(expected, genes);
    }

    [Fact]
    public void Crossing_twice_at_one_cut_restores_both_parents() =>
        Gen.Select(Gen.Long, Gen.Int[1, 11]).ForSeededSamples(100, (seed, cut) =>
        {
            var code = new DecimalCode(new SearchSpace([Variable.Reals("x", 2, -1, 2)]), digits: 6);
            double[] one = new double[2], other = new double[2];
            code.Sample(new Rng(seed), one);
            code.Sample(new Rng(seed, 1), other);
            double[] before = [.. one, .. other];

            code.Cross(one, other, cut);
            code.Cross(one, other, cut);

            Assert.Equal(before, one.Concat(other));
        });

    [Fact]
    public void A_wide_integer_gets_the_digits_to_reach_every_value() =>
        Assert.Equal(10, DecimalCode.DigitsNeeded(new SearchSpace([Variable.Integer("n", 0, 5_000_000_000)])));

    [Fact]
    public void Metropolis_accepts_a_rise_at_the_boltzmann_rate_and_never_a_failure()
    {
        var random = new Rng(1);
        int Accepted(Fitness proposed, double temperature) =>
            Enumerable.Range(0, 20_000).Count(_ => Metropolis.Accepts(new Fitness(0, 1), proposed, 5, temperature, random));

        Assert.Equal(Math.Exp(-0.5), Accepted(new Fitness(0, 2), 2) / 20_000.0, 0.01);
        Assert.Equal(Math.Exp(-2.5), Accepted(new Fitness(1, -9), 2) / 20_000.0, 0.01);
        Assert.Equal(20_000, Accepted(new Fitness(0, 1), 0));
        Assert.Equal(0, Accepted(new Fitness(0, 1.001), 0));
        Assert.Equal(0, Accepted(Fitness.Failed, 1e300));
    }

    [Fact]
    public void Islands_run_from_explorer_to_exploiter_and_a_lone_one_takes_the_middle()
    {
        const string Job = "{problem: {builtin: sphere, dimensions: 2}, algorithm: {name: saga, islands: 3}}";

        Assert.Equal("[0.95,0.875,0.8]", TestJobs.Read(Job).AlgorithmSettings["cooling"].ToJsonString());
        Assert.Equal("[0.3]", TestJobs.Read(Job, "algorithm.islands=1").AlgorithmSettings["mutation"].ToJsonString());
    }
}
