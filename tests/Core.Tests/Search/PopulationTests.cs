using CsCheck;
using OptCluster.Model;
using OptCluster.Search;
using OptCluster.Tests.Formulas;

namespace OptCluster.Tests.Search;

public sealed class PopulationTests
{
    private static readonly Gen<(int Dimensions, int Constraints, int Count, int Seed)> Shapes =
        Gen.Select(Gen.Int[1, 20], Gen.Int[0, 9], Gen.Int[0, 9], Gen.Int);

    [Fact]
    public void Saving_keeps_every_bit() => Shapes.ForSeededSamples(200, shape =>
    {
        var random = new Random(shape.Seed);
        var saved = Filled(
            shape.Dimensions,
            shape.Constraints,
            shape.Count,
            () => BitConverter.Int64BitsToDouble(random.NextInt64() - random.NextInt64()));
        var loaded = StateSerializer.Load<Population>(StateSerializer.Save(saved));

        Assert.Equal((saved.Dimensions, saved.Layout, saved.Count), (loaded.Dimensions, loaded.Layout, loaded.Count));
        Assert.Equal(saved.Genes.Select(BitConverter.DoubleToInt64Bits), loaded.Genes.Select(BitConverter.DoubleToInt64Bits));
        Assert.Equal(saved.Scores.Select(BitConverter.DoubleToInt64Bits), loaded.Scores.Select(BitConverter.DoubleToInt64Bits));
    });

    [Fact]
    public void Whole_rows_of_any_length_give_way_to_rivals_that_are_no_worse() => Shapes.ForSeededSamples(200, shape =>
    {
        var random = new Random(shape.Seed);
        var members = Filled(shape.Dimensions, shape.Constraints, shape.Count, () => random.Next(3));
        var rivals = Filled(shape.Dimensions, shape.Constraints, shape.Count, () => random.Next(3));
        int[] winners =
            [.. Enumerable.Range(0, shape.Count).Where(member => !members.FitnessOf(member).Beats(rivals.FitnessOf(member)))];
        var expected = members.Clone();
        Array.ForEach(winners, member => expected.Set(member, rivals, member));

        Assert.Equal(winners, members.TakeNoWorse(rivals, new int[shape.Count]).ToArray());
        Assert.Equal(expected.Genes, members.Genes);
        Assert.Equal(expected.Scores, members.Scores);
    });

    private static Population Filled(int dimensions, int constraints, int count, Func<double> next)
    {
        var population = new Population(dimensions, new ScoreLayout(1, constraints, 0), count);
        population.Genes.Select(_ => next()).ToArray().CopyTo(population.Genes, 0);
        population.Scores.Select(_ => next()).ToArray().CopyTo(population.Scores, 0);
        return population;
    }
}
