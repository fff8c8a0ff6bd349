using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Operators.Gradients;

/// <summary>
/// Finite differences of the objective (output 0) and of each constraint along some real genes, in units of each gene's range.
/// A probe is a point with one gene moved, and never leaves the bounds. Each gene's probe distance follows the curvature last
/// seen, so wide bounds cost no accuracy.
/// </summary>
internal sealed class Slopes(int[] genes, AlgorithmContext context)
{
    public const int MostGenesPerBatch = 128;

    /// <summary>Bounds further apart than this say little about the size of the answer.</summary>
    public const double WideRange = 1_000;

    // The second-order change at a probe should be this share of the output's size. That is far above the rounding error, and
    // too small for the third derivative to matter.
    private const double WantedSecondOrderShare = 1e-10;
    private const double FirstDistance = 1e-6;
    private const double LongestDistance = 1e-3;
    private const double OneSidedShare = 0.05;
    private const long MostSlopes = 1_000_000;

    private readonly SearchSpace space = context.Problem.Space;
    private readonly int outputs = 1 + context.Problem.Constraints.Length;
    private readonly Population probes = context.Problem.NewPopulation(0);
    private readonly double[] slopes = new double[(1 + context.Problem.Constraints.Length) * genes.Length];
    private readonly Tangents? tangents = Tangents.For(context.Problem, genes);
    private readonly int[] probed = new int[genes.Length];
    private readonly State state = context.State(() => new State
    {
        ProbeDistances = new double[genes.Length],
        SecondDerivatives = new double[(1 + context.Problem.Constraints.Length) * genes.Length],
    });

    public int[] Genes => genes;

    public static bool AreAffordable(int reals, Problem problem) =>
        reals > 0 && (long)reals * problem.Constraints.Length <= MostSlopes;

    public static double Output(Population points, int member, int output) =>
        points.Scores[(member * points.Layout.Width) + 1 + output];

    /// <summary>An output's first derivatives, as of the last measurement in this generation.</summary>
    public Span<double> Of(int output) => slopes.Row(output, genes.Length);

    /// <summary>An output's second derivatives along the genes, as of the last two-sided measurement.</summary>
    public Span<double> SecondDerivativesOf(int output) => state.SecondDerivatives.Row(output, genes.Length);

    /// <summary>Forgets what was learnt about another region.</summary>
    public void Reset(Population point)
    {
        Array.Clear(state.SecondDerivatives);
        for (var i = 0; i < genes.Length; i++)
        {
            state.ProbeDistances[i] = FirstDistance * ScaleOf(point, i);
        }
    }

    /// <summary>
    /// The share of a gene's range over which the outputs are likely to vary: all of it, unless the range is far larger than the
    /// gene's value.
    /// </summary>
    public double ScaleOf(Population point, int index)
    {
        var size = Math.Abs(point.Genes[genes[index]]);
        var range = space.RangeOf(genes[index]);
        return range > WideRange && size > 0 ? Math.Min(1, 10 * Math.Max(size, 1 / WideRange) / range) : 1;
    }

    /// <summary>
    /// Measures at the only member of <paramref name="point"/>, with one or two probes per gene. A failed probe gives no slope.
    /// </summary>
    public async ValueTask Measure(Population point, bool twoSided, IEvaluator evaluator)
    {
        var sides = twoSided ? 2 : 1;
        Array.Clear(slopes);
        tangents?.Around(point.GenesOf(0));
        var next = 0;
        while (next < genes.Length && !evaluator.IsSpent)
        {
            var count = 0;
            probes.Resize(Math.Min(MostGenesPerBatch, genes.Length - next) * sides);
            for (; next < genes.Length && count < MostGenesPerBatch; next++)
            {
                probed[count] = next;
                count += TryWriteProbes(point, next, count * sides, twoSided) ? 1 : 0;
            }

            await evaluator.Probe(probes, 0, count * sides);
            for (var i = 0; i < count; i++)
            {
                ReadProbes(point, probed[i], i * sides, twoSided);
            }
        }

        tangents?.Complete(this);
        if (twoSided)
        {
            AdaptDistances(point);
        }
    }

    /// <summary>The size of the terms that make up an output, which sets its rounding error even where they cancel.</summary>
    public double SizeOf(Population point, int output)
    {
        var size = Math.Abs(Output(point, 0, output));
        var row = Of(output);
        for (var i = 0; i < genes.Length; i++)
        {
            size += Math.Abs(row[i] * point.Genes[genes[i]] / space.RangeOf(genes[i]));
        }

        return size;
    }

    /// <summary>False for a gene that cannot be probed without leaving the equalities. Its slope then counts as zero.</summary>
    private bool TryWriteProbes(Population point, int index, int probe, bool twoSided)
    {
        if (tangents?.Follows(index) == true)
        {
            return false;
        }

        var gene = genes[index];
        var distance = state.ProbeDistances[index] * space.RangeOf(gene) * (twoSided ? 1 : OneSidedShare);
        distance = Math.Max(distance, 1e-9 * Math.Abs(point.Genes[gene]));
        distance = Math.Min(distance, space.RangeOf(gene) / 4);
        var ahead = TryWriteProbe(point, index, probe, distance) ? distance
            : TryWriteProbe(point, index, probe, -distance) ? -distance
            : 0;

        // Next to a bound, the second probe goes on the same side as the first, twice as far.
        return ahead != 0
            && (!twoSided || TryWriteProbe(point, index, probe + 1, -ahead) || TryWriteProbe(point, index, probe + 1, 2 * ahead));
    }

    private bool TryWriteProbe(Population point, int index, int probe, double move)
    {
        var gene = genes[index];
        var moved = point.Genes[gene] + move;
        if (space.Clamp(gene, moved) != moved)
        {
            return false;
        }

        probes.Set(probe, point, 0);
        probes.GenesOf(probe)[gene] = moved;
        return tangents?.TryFollow(probes.GenesOf(probe), index, moved - point.Genes[gene]) ?? true;
    }

    private void ReadProbes(Population point, int index, int probe, bool twoSided)
    {
        var gene = genes[index];
        var other = twoSided ? probe + 1 : probe;
        var near = (probes.GenesOf(probe)[gene] - point.Genes[gene]) / space.RangeOf(gene);
        var far = (probes.GenesOf(other)[gene] - point.Genes[gene]) / space.RangeOf(gene);
        for (var output = 0; output < outputs; output++)
        {
            var nearChord = (Output(probes, probe, output) - Output(point, 0, output)) / near;
            var farChord = (Output(probes, other, output) - Output(point, 0, output)) / far;
            ref var secondDerivative = ref SecondDerivativesOf(output)[index];
            if (twoSided)
            {
                secondDerivative = FiniteOr(2 * (nearChord - farChord) / (near - far), 0);
            }

            Of(output)[index] = FiniteOr(nearChord - (secondDerivative * near / 2), FiniteOr(farChord, 0));
        }
    }

    private void AdaptDistances(Population point)
    {
        foreach (ref var distance in state.ProbeDistances.AsSpan())
        {
            distance = Math.Min(100 * distance, LongestDistance);
        }

        for (var output = 0; output < outputs; output++)
        {
            var wanted = WantedSecondOrderShare * SizeOf(point, output);
            var secondDerivatives = SecondDerivativesOf(output);
            for (var i = 0; i < genes.Length; i++)
            {
                var distance = Math.Sqrt(wanted / Math.Abs(secondDerivatives[i]));
                if (distance < state.ProbeDistances[i])
                {
                    state.ProbeDistances[i] = Math.Max(distance, 1e-14);
                }
            }
        }
    }

    private static double FiniteOr(double value, double fallback) => double.IsFinite(value) ? value : fallback;

    [GenerateSerializer, Alias("slopes")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>Each gene's probe distance, as a share of its range.</summary>
        [Id(0)]
        public required double[] ProbeDistances { get; init; }

        /// <summary>The second derivatives, a row for each output.</summary>
        [Id(1)]
        public required double[] SecondDerivatives { get; init; }
    }
}
