using System.Runtime.CompilerServices;
using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Problems.Constraints;

/// <summary>The shortest move of some real genes that meets the linearised goals. It is in units of the genes' ranges.</summary>
internal sealed class RepairStep
{
    // A gene within this share of its range from a bound was mostly put there on purpose, so the others move first.
    private const double NearBound = 1e-6;
    private const double MobilityAtBound = 1e-3;
    private const double RoundingError = 4e-16;
    private const double Hair = 1e-6;

    private readonly SearchSpace space;
    private readonly int[] reals;
    private readonly RepairGoals goals;
    private readonly LinearConstraints limits;
    private readonly Projection projection;
    private readonly double[] perRanges;
    private readonly double[] lowest;
    private readonly double[] highest;
    private readonly double[] magnitudes;
    private readonly double[] step;

    public RepairStep(SearchSpace space, int[] reals, RepairGoals goals)
    {
        this.space = space;
        this.reals = reals;
        this.goals = goals;
        limits = new LinearConstraints(reals.Length, goals.Count);
        projection = new Projection(limits);
        perRanges = Array.ConvertAll(reals, gene => 1 / space.RangeOf(gene));
        lowest = new double[reals.Length];
        highest = new double[reals.Length];
        magnitudes = new double[reals.Length];
        step = new double[reals.Length];
    }

    /// <summary>A row for each goal. Whoever writes them must then call <see cref="ReadSlopes"/>.</summary>
    public Span<double> Slopes => limits.Normals;

    /// <summary>How many more linear systems may be solved. Contradictory goals would otherwise take thousands.</summary>
    public int SystemsLeft { get; set; }

    /// <summary>Whether a step since <see cref="SetBounds"/> has been stopped short of a gene's true bound.</summary>
    public bool WasHeldBack { get; private set; }

    public void ReadSlopes() => projection.ReadNormals();

    /// <summary>Until the next call, each gene keeps this share of its present distance from its bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetBounds(double[] point, double clearance)
    {
        WasHeldBack = false;
        for (var i = 0; i < reals.Length; i++)
        {
            var gene = reals[i];
            var (below, above) = (point[gene] - space.Lower[gene], space.Upper[gene] - point[gene]);
            var (isLow, isHigh) = (below * perRanges[i] <= NearBound, above * perRanges[i] <= NearBound);
            lowest[i] = space.Lower[gene] + (isLow ? 0 : clearance * below);
            highest[i] = space.Upper[gene] - (isHigh ? 0 : clearance * above);
            projection.Mobility[i] = isLow || isHigh ? MobilityAtBound : 1;
        }
    }

    /// <summary>
    /// Finds the step from a point with these values, and returns whether there is one. The margin is how far to keep inside an
    /// edge, in rounding errors of the terms that make up the constraint.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Find(double[] point, double[] values, double margin)
    {
        for (var i = 0; i < reals.Length; i++)
        {
            var gene = reals[i];
            var perRange = perRanges[i];
            limits.Low[i] = (lowest[i] - point[gene]) * perRange;
            limits.High[i] = (highest[i] - point[gene]) * perRange;
            magnitudes[i] = point[gene] * perRange;
        }

        for (var row = 0; row < values.Length; row++)
        {
            var terms = Math.Abs(values[row]);
            var normal = limits.Normal(row);
            for (var i = 0; margin > 0 && goals.HasEdge(row) && i < reals.Length; i++)
            {
                terms += Math.Abs(normal[i] * magnitudes[i]);
            }

            var (low, high) = goals.RangeOf(row, inset: margin * RoundingError * terms);
            limits.Low[reals.Length + row] = low - values[row];
            limits.High[reals.Length + row] = high - values[row];
        }

        SystemsLeft -= projection.Solve(step, SystemsLeft);
        return Linear.Dot(step, step) > 0;
    }

    /// <summary>
    /// Writes where a multiple of the step leads. A gene that it takes to a bound lands on it exactly. With
    /// <paramref name="snaps"/>, so does one that it leaves a hair away, since <c>x &lt;= 0</c> is met only there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(double[] point, double length, bool snaps, double[] trial)
    {
        var hair = snaps ? Hair * Linear.Largest(step) : 0;
        point.CopyTo(trial, 0);
        for (var i = 0; i < reals.Length; i++)
        {
            var gene = reals[i];
            var move = length * step[i];
            var moved = point[gene] + (move * space.RangeOf(gene));
            trial[gene] = move <= limits.Low[i] + hair || moved < lowest[i] ? lowest[i]
                : move >= limits.High[i] - hair || moved > highest[i] ? highest[i]
                : moved;
            WasHeldBack |= (trial[gene] == lowest[i] && lowest[i] > space.Lower[gene])
                || (trial[gene] == highest[i] && highest[i] < space.Upper[gene]);
        }
    }
}
