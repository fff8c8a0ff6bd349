using System.Runtime.CompilerServices;
using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Algorithms.Nsga2;

/// <summary>
/// Differential variation for a population spread along a front. Donors from the parent's own stretch of the front differ from it in the
/// directions that keep a point good, as in MOEA/D-DE (Li and Zhang, 2009). Permutations are copied from the parent.
/// </summary>
internal sealed class DifferentialStep(Problem problem, Rng random)
{
    private const int MostContenders = 8;
    private const double SparseCrossover = 0.1;

    private readonly SearchSpace space = problem.Space;
    private readonly double[] scales = new double[problem.Objectives.Length];

    /// <summary>Notes the range of each objective, by which nearness is judged.</summary>
    public void Survey(Population parents)
    {
        for (var objective = 0; objective < scales.Length; objective++)
        {
            var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
            for (var parent = 0; parent < parents.Count; parent++)
            {
                var value = parents.ScoreOf(parent).Objectives[objective];
                (least, most) = double.IsFinite(value) ? (Math.Min(least, value), Math.Max(most, value)) : (least, most);
            }

            scales[objective] = most > least ? 1 / (most - least) : 0;
        }
    }

    /// <summary>How far a child has come from its parent on the objectives where it is better, at most one.</summary>
    public double Gain(Score parent, Score child)
    {
        var gain = child.Violation < parent.Violation ? 1 - (child.Violation / parent.Violation) : 0.0;
        for (var objective = 0; objective < scales.Length && child.Violation == parent.Violation; objective++)
        {
            gain += Math.Max(0, parent.Objectives[objective] - child.Objectives[objective]) * scales[objective];
        }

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
        var scale = whole ? random.NextDouble(0.4, 1) : random.Chance(0.5) ? 1 : 0.5;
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

    /// <summary>Of a few members drawn at random, none of which is <paramref name="taken"/>, the nearest to the parent in its objectives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Neighbour(Population parents, int parent, int taken, int contenders)
    {
        var own = parents.ScoreOf(parent).Objectives;
        var (nearest, least) = (-1, double.PositiveInfinity);
        for (var draw = 0; draw < contenders; draw++)
        {
            var contender = random.NextExcept(parents.Count, taken);
            var theirs = parents.ScoreOf(contender).Objectives;
            var distance = 0.0;
            for (var objective = 0; objective < own.Length; objective++)
            {
                distance += Math.Abs(own[objective] - theirs[objective]) * scales[objective];
            }

            (nearest, least) = nearest < 0 || distance < least ? (contender, distance) : (nearest, least);
        }

        return nearest;
    }
}
