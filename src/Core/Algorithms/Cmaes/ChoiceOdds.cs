using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Cmaes;

/// <summary>A probability for each value of each choice, which moves towards the values of the better samples. No value ever becomes impossible.</summary>
internal sealed class ChoiceOdds(int[] choices, AlgorithmContext context)
{
    private const double Rate = 0.15;

    // The expected number of choices in a sample that are drawn blindly.
    private const double BlindDraws = 0.25;

    private readonly State state = context.State(() => new State { Odds = [.. choices.Select(gene => new double[(int)context.Problem.Space.RangeOf(gene)])] });

    /// <summary>Gives a share of the probability to a point's values, and the rest to all values alike.</summary>
    public void Reset(ReadOnlySpan<double> point, double trust)
    {
        for (var i = 0; i < choices.Length; i++)
        {
            Array.Fill(state.Odds[i], (1 - trust) / state.Odds[i].Length);
            state.Odds[i][(int)context.Problem.Space.Round(choices[i], point[choices[i]])] += trust;
        }
    }

    public void Sample(Span<double> genes)
    {
        for (var i = 0; i < choices.Length; i++)
        {
            genes[choices[i]] = context.Random.Chance(BlindDraws / choices.Length) ? context.Random.Next(state.Odds[i].Length) : Draw(state.Odds[i]);
        }
    }

    public void Learn(Population samples, ReadOnlySpan<int> parents, ReadOnlySpan<double> weights)
    {
        for (var i = 0; i < choices.Length; i++)
        {
            Linear.Scale(state.Odds[i], 1 - Rate);
            for (var rank = 0; rank < parents.Length; rank++)
            {
                state.Odds[i][(int)context.Problem.Space.Round(choices[i], samples.GenesOf(parents[rank])[choices[i]])] += Rate * weights[rank];
            }
        }
    }

    private int Draw(double[] odds)
    {
        var value = 0;
        for (var left = context.Random.NextDouble() - odds[0]; left >= 0 && value < odds.Length - 1; left -= odds[value])
        {
            value++;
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
