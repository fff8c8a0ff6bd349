using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Operators.Gradients;

/// <summary>
/// Finite differences of the objective (output 0) and of each constraint along some real genes, in units of each gene's range.
/// Probes never leave the bounds, and each gene's probe distance follows the curvature last seen, so wide bounds cost no accuracy.
/// </summary>
internal sealed class Slopes(int[] genes, AlgorithmContext context)
{
    public const int MostGenesPerBatch = 128;

    /// <summary>Bounds further apart than this say little about the size of the answer.</summary>
    public const double VagueRange = 1_000;

    // A probe should bend its output by this share of the output's size: far above rounding, and too little for the next derivative to show.
    private const double WantedBend = 1e-10;
    private const double FirstReach = 1e-6;
    private const double LongestReach = 1e-3;
    private const double OneSidedShare = 0.05;
    private const long MostSlopes = 1_000_000;

    private readonly SearchSpace space = context.Problem.Space;
    private readonly int outputs = 1 + context.Problem.Constraints.Length;
    private readonly Population probes = context.Problem.NewPopulation(0);
    private readonly double[] slopes = new double[(1 + context.Problem.Constraints.Length) * genes.Length];
    private readonly State state = context.State(() => new State
    {
        Reaches = new double[genes.Length],
        Bends = new double[(1 + context.Problem.Constraints.Length) * genes.Length],
    });

    public int[] Genes => genes;

    public static bool AreAffordable(int reals, Problem problem) => reals > 0 && (long)reals * problem.Constraints.Length <= MostSlopes;

    public static double Output(Population points, int member, int output) => points.Scores[(member * points.Layout.Width) + 1 + output];

    /// <summary>An output's first derivatives, as of the last measurement in this generation.</summary>
    public Span<double> Of(int output) => slopes.Row(output, genes.Length);

    /// <summary>An output's second derivatives along the genes, as of the last two-sided measurement.</summary>
    public Span<double> BendsOf(int output) => state.Bends.Row(output, genes.Length);

    /// <summary>Forgets what was learnt about another region.</summary>
    public void Reset(Population point)
    {
        Array.Clear(state.Bends);
        for (var i = 0; i < genes.Length; i++)
        {
            state.Reaches[i] = FirstReach * ScaleOf(point, i);
        }
    }

    /// <summary>The share of a gene's range over which things are likely to change: all of it, unless it is vast beside the gene's value.</summary>
    public double ScaleOf(Population point, int index)
    {
        var (size, range) = (Math.Abs(point.Genes[genes[index]]), space.RangeOf(genes[index]));
        return range > VagueRange && size > 0 ? Math.Min(1, 10 * Math.Max(size, 1 / VagueRange) / range) : 1;
    }

    /// <summary>Measures at the only member of <paramref name="point"/>, with two probes a gene or one. A failed probe gives no slope.</summary>
    public async ValueTask Measure(Population point, bool twoSided, IEvaluator evaluator)
    {
        var sides = twoSided ? 2 : 1;
        Array.Clear(slopes);
        for (var first = 0; first < genes.Length && !evaluator.IsSpent; first += MostGenesPerBatch)
        {
            var count = Math.Min(MostGenesPerBatch, genes.Length - first);
            probes.Resize(count * sides);
            for (var i = 0; i < count; i++)
            {
                Place(point, first + i, i * sides, twoSided);
            }

            await evaluator.Evaluate(probes);
            for (var i = 0; i < count; i++)
            {
                Read(point, first + i, i * sides, twoSided);
            }
        }

        if (twoSided)
        {
            AdaptReaches(point);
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

    private void Place(Population point, int index, int probe, bool twoSided)
    {
        var gene = genes[index];
        var value = point.Genes[gene];
        var reach = Math.Max(state.Reaches[index] * space.RangeOf(gene) * (twoSided ? 1 : OneSidedShare), 1e-9 * Math.Abs(value));
        reach = Math.Min(reach, space.RangeOf(gene) / 4);
        var ahead = value + reach <= space.Upper[gene] ? reach : -reach;
        probes.Set(probe, point, 0);
        probes.GenesOf(probe)[gene] = space.Clamp(gene, value + ahead);
        if (twoSided)
        {
            var behind = value - ahead;
            probes.Set(probe + 1, point, 0);
            probes.GenesOf(probe + 1)[gene] = space.Clamp(gene, space.Clamp(gene, behind) == behind ? behind : value + (2 * ahead));
        }
    }

    private void Read(Population point, int index, int probe, bool twoSided)
    {
        var gene = genes[index];
        var other = twoSided ? probe + 1 : probe;
        var near = (probes.GenesOf(probe)[gene] - point.Genes[gene]) / space.RangeOf(gene);
        var far = (probes.GenesOf(other)[gene] - point.Genes[gene]) / space.RangeOf(gene);
        for (var output = 0; output < outputs; output++)
        {
            var nearChord = (Output(probes, probe, output) - Output(point, 0, output)) / near;
            var farChord = (Output(probes, other, output) - Output(point, 0, output)) / far;
            ref var bend = ref BendsOf(output)[index];
            if (twoSided)
            {
                bend = FiniteOr(2 * (nearChord - farChord) / (near - far), 0);
            }

            Of(output)[index] = FiniteOr(nearChord - (bend * near / 2), FiniteOr(farChord, 0));
        }
    }

    private void AdaptReaches(Population point)
    {
        foreach (ref var reach in state.Reaches.AsSpan())
        {
            reach = Math.Min(100 * reach, LongestReach);
        }

        for (var output = 0; output < outputs; output++)
        {
            var wanted = WantedBend * SizeOf(point, output);
            var bends = BendsOf(output);
            for (var i = 0; i < genes.Length; i++)
            {
                var reach = Math.Sqrt(wanted / Math.Abs(bends[i]));
                state.Reaches[i] = reach < state.Reaches[i] ? Math.Max(reach, 1e-14) : state.Reaches[i];
            }
        }
    }

    private static double FiniteOr(double value, double fallback) => double.IsFinite(value) ? value : fallback;

    [GenerateSerializer, Alias("slopes")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required double[] Reaches { get; init; }

        [Id(1)]
        public required double[] Bends { get; init; }
    }
}
