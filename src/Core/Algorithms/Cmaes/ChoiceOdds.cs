using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Cmaes;

/// <summary>
/// A probability for each value of each choice, which moves towards the values of the better samples. No value ever becomes
/// impossible.
/// </summary>
internal sealed class ChoiceOdds(int[] choices, AlgorithmContext context)
{
    private const double Rate = 0.15;

    // The expected number of choices in a sample that are drawn uniformly, whatever their probabilities.
    private const double UniformDraws = 0.25;

    private readonly State state = context.State(() => new State
    {
        Odds = [.. choices.Select(gene => new double[(int)context.Problem.Space.RangeOf(gene)])],
    });

    /// <summary>Gives a share of the probability to a point's values, and the rest to all values alike.</summary>
    public void Reset(ReadOnlySpan<double> point, double trust)
    {
        for (var i = 0; i < choices.Length; i++)
        {
            Array.Fill(state.Odds[i], (1 - trust) / state.Odds[i].Length);
            state.Odds[i][ValueOf(choices[i], point)] += trust;
        }
    }

    public void Sample(Span<double> genes)
    {
        for (var i = 0; i < choices.Length; i++)
        {
            var isUniform = context.Random.Chance(UniformDraws / choices.Length);
            genes[choices[i]] = isUniform ? context.Random.Next(state.Odds[i].Length) : Draw(state.Odds[i]);
        }
    }

    public void Learn(Population samples, ReadOnlySpan<int> parents, ReadOnlySpan<double> weights)
    {
        for (var i = 0; i < choices.Length; i++)
        {
            Linear.Scale(state.Odds[i], 1 - Rate);
            for (var rank = 0; rank < parents.Length; rank++)
            {
                var value = ValueOf(choices[i], samples.GenesOf(parents[rank]));
                state.Odds[i][value] += Rate * weights[rank];
            }
        }
    }

    private int ValueOf(int gene, ReadOnlySpan<double> point) => (int)context.Problem.Space.Round(gene, point[gene]);

    private int Draw(double[] odds)
    {
        var value = 0;
        var left = context.Random.NextDouble() - odds[0];
        while (left >= 0 && value < odds.Length - 1)
        {
            value++;
            left -= odds[value];
        }

        return value;
    }

    [GenerateSerializer, Alias("cmaes.choice-odds")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required double[][] Odds { get; init; }
    }
}
