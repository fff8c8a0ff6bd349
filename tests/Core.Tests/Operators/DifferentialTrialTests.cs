using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;

namespace OptCluster.Tests.Operators;

public sealed class DifferentialTrialTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(3, true)]
    [InlineData(8, false)]
    [InlineData(37, false)]
    [InlineData(37, true)]
    [InlineData(1, true, 0)]
    [InlineData(37, true, 0)]
    public void Genes_come_from_three_distinct_others_at_the_crossover_rate(int dimensions, bool inBulk, double crossover = 0.3)
    {
        var space = new SearchSpace([Variable.Reals("x", dimensions, -30, 1_000)]);
        var donors = new Population(dimensions, new ScoreLayout(1, 0, 0), 4);
        double[] levels = [999, 1, 10, 100];
        for (var member = 0; member < 4; member++)
        {
            donors.GenesOf(member).Fill(levels[member]);
        }

        var (differential, trial) = (new DifferentialTrial(space, new Rng(1)), new double[dimensions]);
        var (trials, rates) = (donors.Clone(), Enumerable.Repeat(new DifferentialRates(0.5, crossover), 4).ToArray());
        var (mutants, crossings) = (new SortedSet<double>(), new int[dimensions]);
        for (var i = 0; i < 20_000; i++)
        {
            if (crossover == 0)
            {
                differential.BuildAllByOneGene(donors, rates, trials);
                trials.GenesOf(0).CopyTo(trial);
            }
            else if (inBulk)
            {
                differential.BuildAll(donors, rates, trials);
                trials.GenesOf(0).CopyTo(trial);
            }
            else
            {
                differential.Build(donors, parent: 0, scale: 0.5, crossover, trial);
            }

            mutants.Add(Assert.Single(trial.Where(gene => gene != 999).Distinct()));
            for (var gene = 0; gene < dimensions; gene++)
            {
                crossings[gene] += trial[gene] != 999 ? 1 : 0;
            }
        }

        // The six orders of 1, 10 and 100 give −44, −39.5, 46, 59.5, 95.5 and 104.5, and the first two are clamped.
        Assert.Equal([-30, 46, 59.5, 95.5, 104.5], mutants);
        Assert.All(crossings, count => Assert.Equal(crossover + ((1 - crossover) / dimensions), count / 20_000.0, 0.015));
    }
}
