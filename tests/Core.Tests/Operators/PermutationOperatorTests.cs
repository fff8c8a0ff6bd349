using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;
using OptCluster.Operators.Permutations;

namespace OptCluster.Tests.Operators;

public sealed class PermutationOperatorTests
{
    private static readonly double[] First = [0, 1, 2, 3, 4, 5, 6, 7];
    private static readonly double[] Second = [2, 6, 4, 0, 5, 7, 1, 3];

    [Fact]
    public void Order_crossover_fills_from_the_end_of_the_segment_in_the_second_parents_order()
    {
        var child = new double[8];
        new OrderCrossover(8).Cross(First, Second, 3, 6, child);

        // From place 6 the second parent reads 1 3 2 6 4 0 5 7, which without 3, 4 and 5 is 1 2 6 0 7.
        Assert.Equal([6, 0, 7, 3, 4, 5, 1, 2], child);
    }

    [Fact]
    public void Partially_mapped_crossover_follows_the_mapping_for_items_that_the_segment_displaces()
    {
        var child = new double[8];
        new PartiallyMappedCrossover(8).Cross(First, Second, 3, 6, child);

        // The segment maps 3 to 0, and 4 through 5 to 7.
        Assert.Equal([2, 6, 7, 3, 4, 5, 1, 0], child);
    }

    [Fact]
    public void Each_move_gives_what_it_gives_on_paper()
    {
        Assert.Equal([0, 5, 2, 3, 4, 1, 6, 7], After(items => Swap.Apply(items, 5, 1)));
        Assert.Equal([0, 5, 4, 3, 2, 1, 6, 7], After(items => Inversion.Apply(items, 5, 1)));
        Assert.Equal([0, 5, 1, 2, 3, 4, 6, 7], After(items => Insertion.Apply(items, 5, 1)));
        Assert.Equal([0, 2, 3, 4, 5, 1, 6, 7], After(items => Insertion.Apply(items, 1, 5)));
        Assert.Equal([0, 5, 6, 1, 2, 3, 4, 7], After(items => Insertion.Apply(items, 5, 1, length: 2)));
        Assert.Equal([0, 4, 5, 6, 7, 1, 2, 3], After(items => Insertion.Apply(items, 1, 5, length: 3)));
    }

    [Fact]
    public void Children_of_any_mix_of_variables_are_valid()
    {
        var space = new SearchSpace(
        [
            Variable.Real("x", -1, 2),
            Variable.Permutation("long", 9),
            Variable.Integer("n", 3, 3),
            Variable.Permutation("lone", 1),
            Variable.OneOf("steel", [new Choice("a", null), new Choice("b", null), new Choice("c", null)]),
            Variable.Permutation("pair", 2),
        ]);
        var random = new Rng(1);
        var variation = new MixedVariation(space, random);
        var first = new double[space.Dimensions];
        var second = new double[space.Dimensions];
        var child = new double[space.Dimensions];
        for (var trial = 0; trial < 500; trial++)
        {
            space.Sample(random, first);
            space.Sample(random, second);
            variation.Cross(first, second, child);
            Assert.InRange(child[0], Math.Min(first[0], second[0]), Math.Max(first[0], second[0]));
            Assert.Contains(child[12], new[] { first[12], second[12] });

            variation.Mutate(child, 0.3, 0.7);
            Assert.Equal(child, child.Select((gene, index) => space.Clamp(index, gene)));
            Assert.All(space.Permutations, each =>
                Assert.Equal(
                    Enumerable.Range(0, each.Size),
                    child.Skip(each.Offset).Take(each.Size).Select(item => (int)item).Order()));
        }
    }

    private static double[] After(Action<double[]> move)
    {
        double[] items = [.. First];
        move(items);
        return items;
    }
}
