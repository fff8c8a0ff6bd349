using OptCluster.Formulas.Evaluation;
using OptCluster.Formulas.Terms;
using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Problems.Constraints;

/// <summary>What is known of one constraint before the search.</summary>
/// <param name="Size">The typical size of its value; zero if no sample showed one.</param>
/// <param name="SideSize">The typical size of the smaller of its sides, leaving out one that is always zero.</param>
/// <param name="ReadsReals">Whether its formula reads a real variable.</param>
/// <param name="IsLinear">Whether it is linear in the real variables, whatever the others are.</param>
internal readonly record struct Findings(double Size, double SideSize, bool ReadsReals, bool IsLinear)
{
    public bool ReadsOutputs { get; init; }
}

/// <summary>
/// Tries the constraints on the variables alone at random points, before any search. The points are the same for every seed, so
/// that a job's seed does not change what counts as feasible.
/// </summary>
internal sealed class Survey
{
    private const int MostPoints = 101;
    private const int LeastPoints = 9;
    private const long MostWork = 2_000_000;
    private const int LinearityTests = 16;
    private const double Rounding = 1e-9;

    private readonly SearchSpace space;
    private readonly int[] reals;

    public Survey(SearchSpace space, IReadOnlyList<Comparison> comparisons)
    {
        this.space = space;
        reals = [.. Enumerable.Range(0, space.Dimensions).Where(gene => space.Kinds[gene] == VariableKind.Real)];
        Comparisons = [.. comparisons.Except(Comparison.ThatRead(comparisons, input => input.Offset >= space.Dimensions))];
        var work = WorkOf(Comparisons) + space.Dimensions;
        var random = new Rng(seed: 0, stream: 0);
        Points = new double[Math.Clamp(MostWork / work, LeastPoints, MostPoints)][];
        foreach (ref var point in Points.AsSpan())
        {
            point = new double[space.Dimensions];
            space.Sample(random, point);
        }

        var excesses = MeterOf(comparison => comparison.Excess);
        var sizes = TypicalSizes(excesses);
        var sideSizes = SideSizes();
        var isLinear = TestLinearity(excesses);
        var onReals = Comparison
            .ThatRead(Comparisons, input => Enumerable.Range(input.Offset, input.Length).Any(space.IsFreeReal))
            .SelectMany(comparison => comparison.Constraints)
            .ToHashSet();
        foreach (var (i, constraint) in Comparisons.SelectMany(comparison => comparison.Constraints).Index())
        {
            Found[constraint] = new Findings(sizes[i], sideSizes[i], onReals.Contains(constraint), isLinear[i]);
        }
    }

    /// <summary>The comparisons that read no output of a program.</summary>
    public Comparison[] Comparisons { get; }

    /// <summary>The genes of the sample points.</summary>
    public double[][] Points { get; }

    /// <summary>By the number of the constraint.</summary>
    public Dictionary<int, Findings> Found { get; } = [];

    /// <summary>About how many operations it takes to compute some comparisons at one point.</summary>
    public static long WorkOf(IEnumerable<Comparison> comparisons) =>
        Term.InOrder(comparisons.Select(comparison => comparison.Excess)).Sum(term => (long)term.Length);

    /// <summary>Whether two numbers differ by no more than the rounding of terms of this size.</summary>
    public static bool Agree(double one, double other, double size) => Math.Abs(one - other) <= Rounding * size;

    /// <summary>Sample points in pairs that differ only in their real genes.</summary>
    public IEnumerable<(double[] One, double[] Other)> Pairs()
    {
        for (var i = 1; i < Math.Min(Points.Length, LinearityTests + 1); i++)
        {
            double[] other = [.. Points[i]];
            Array.ForEach(reals, gene => other[gene] = Points[i - 1][gene]);
            yield return (Points[i], other);
        }
    }

    private static double[] Read(Meter meter, double[] values)
    {
        var results = new double[meter.Count];
        meter.AtValues(values, results);
        return results;
    }

    private Meter MeterOf(Func<Comparison, Term> pick) =>
        new(space, Planner.Interpret(Array.ConvertAll(Comparisons, pick.Invoke), space.Dimensions));

    private double[] TypicalSizes(Meter meter)
    {
        var samples = Array.ConvertAll(Points, point => Read(meter, space.Decode(point)));
        double SizeOf(int reading) => Violations.TypicalSize(Array.ConvertAll(samples, sample => sample[reading]));
        return [.. Enumerable.Range(0, meter.Count).Select(SizeOf)];
    }

    private List<double> SideSizes()
    {
        ReadOnlySpan<double> lefts = TypicalSizes(MeterOf(comparison => comparison.Left));
        ReadOnlySpan<double> rights = TypicalSizes(MeterOf(comparison => comparison.Right));
        List<double> sizes = [];
        foreach (var (_, excess, leftSide, rightSide) in Comparisons)
        {
            for (var element = 0; element < excess.Length; element++)
            {
                var left = Comparison.ElementOf(lefts[..leftSide.Length], element);
                var right = Comparison.ElementOf(rights[..rightSide.Length], element);
                sizes.Add(left > 0 && right > 0 ? Math.Min(left, right) : left + right);
            }

            lefts = lefts[leftSide.Length..];
            rights = rights[rightSide.Length..];
        }

        return sizes;
    }

    /// <summary>
    /// Halfway between two points, a linear formula is halfway between its two values. One that is flat at every sample
    /// may bend elsewhere, and does not count.
    /// </summary>
    private bool[] TestLinearity(Meter meter)
    {
        var varies = new bool[meter.Count];
        var isLinear = Enumerable.Repeat(true, meter.Count).ToArray();
        foreach (var pair in Pairs())
        {
            var (one, other) = (space.Decode(pair.One), space.Decode(pair.Other));
            double[] halfway = [.. one];
            Array.ForEach(reals, gene => halfway[gene] = (one[gene] + other[gene]) / 2);
            var (first, second, middle) = (Read(meter, one), Read(meter, other), Read(meter, halfway));
            for (var i = 0; i < meter.Count; i++)
            {
                varies[i] |= first[i] != second[i];
                isLinear[i] &= Agree(middle[i], (first[i] + second[i]) / 2, Math.Abs(first[i]) + Math.Abs(second[i]));
            }
        }

        return [.. isLinear.Zip(varies, (isStraight, isSloped) => isStraight && isSloped)];
    }
}
