using System.Runtime.CompilerServices;
using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Algorithms.Nsga2;

/// <summary>
/// Differential variation for a population spread along a front. The donors are near the parent on the front, as in
/// MOEA/D-DE (Li and Zhang, 2009), so their difference points in a direction that keeps a point good. Permutations are
/// copied from the parent.
/// </summary>
internal sealed class DifferentialStep(Problem problem, Rng random)
{
    private const int MostContenders = 8;
    private const double SparseCrossover = 0.1;

    private readonly SearchSpace space = problem.Space;
    private readonly double[] scales = new double[problem.Objectives.Length];

    /// <summary>Notes the range of each objective, by which nearness is judged.</summary>
    public void MeasureRanges(Population parents)
    {
        for (var objective = 0; objective < scales.Length; objective++)
        {
            var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
            for (var parent = 0; parent < parents.Count; parent++)
            {
                var value = parents.ScoreOf(parent).Objectives[objective];
                if (double.IsFinite(value))
                {
                    least = Math.Min(least, value);
                    most = Math.Max(most, value);
                }
            }

            scales[objective] = most > least ? 1 / (most - least) : 0;
        }
    }

    /// <summary>
    /// How much a child improves on its parent, from 0 to 1: the share of the violation that it removes or, at equal
    /// violation, the sum of its scaled gains in the objectives where it is better.
    /// </summary>
    public double Gain(Score parent, Score child)
    {
        var gain = 0.0;
        if (child.Violation < parent.Violation)
        {
            gain = 1 - (child.Violation / parent.Violation);
        }
        else if (child.Violation == parent.Violation)
        {
            for (var objective = 0; objective < scales.Length; objective++)
            {
                gain += Math.Max(0, parent.Objectives[objective] - child.Objectives[objective]) * scales[objective];
            }
        }

        // Unlike Math.Min, this also turns the NaN of a failed score into 1.
        return gain < 1 ? gain : 1;
    }

    /// <summary>A whole step adds F·(b − c) to the parent. A sparse one sets a few of its genes to a + F·(b − c).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(Population parents, int parent, bool whole, Span<double> child)
    {
        var contenders = 1 + random.Next(MostContenders);
        var plus = Neighbour(parents, parent, parent, contenders);
        var minus = Neighbour(parents, parent, plus, contenders);
        var basis = parents.GenesOf(whole ? parent : random.Next(parents.Count));
        var toward = parents.GenesOf(plus);
        var away = parents.GenesOf(minus);
        var scale = whole ? random.NextDouble(0.4, 1) : DrawSparseScale();
        var forced = random.Next(child.Length);
        parents.GenesOf(parent).CopyTo(child);
        for (var gene = 0; gene < child.Length; gene++)
        {
            if (whole || gene == forced || random.Chance(SparseCrossover))
            {
                child[gene] = space.Kinds[gene] switch
                {
                    VariableKind.Permutation => child[gene],
                    VariableKind.Choice => toward[gene] != away[gene] && random.Chance(scale) ? toward[gene] : basis[gene],
                    _ => space.Clamp(gene, basis[gene] + (scale * (toward[gene] - away[gene]))),
                };
            }
        }
    }

    private double DrawSparseScale() => random.Chance(0.5) ? 1 : 0.5;

    /// <summary>
    /// Draws a few members other than <paramref name="taken"/>, and returns the nearest to the parent in its objectives.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Neighbour(Population parents, int parent, int taken, int contenders)
    {
        var own = parents.ScoreOf(parent).Objectives;
        var nearest = -1;
        var leastDistance = double.PositiveInfinity;
        for (var draw = 0; draw < contenders; draw++)
        {
            var contender = random.NextExcept(parents.Count, taken);
            var theirs = parents.ScoreOf(contender).Objectives;
            var distance = 0.0;
            for (var objective = 0; objective < own.Length; objective++)
            {
                distance += Math.Abs(own[objective] - theirs[objective]) * scales[objective];
            }

            if (nearest < 0 || distance < leastDistance)
            {
                nearest = contender;
                leastDistance = distance;
            }
        }

        return nearest;
    }
}
