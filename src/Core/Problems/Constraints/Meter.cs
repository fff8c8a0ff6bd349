using System.Numerics;
using System.Runtime.CompilerServices;
using OptCluster.Formulas.Evaluation;
using OptCluster.Model;

namespace OptCluster.Problems.Constraints;

/// <summary>Computes formulas of the variables alone, outside any evaluation. It serves one thread.</summary>
internal sealed class Meter
{
    private readonly SearchSpace space;
    private readonly Workspace workspace;
    private readonly (Operand Result, int Element)[] readings;
    private readonly double[] probes;
    private readonly double[] decoded;
    private readonly double[] probed;
    private readonly double[] moved = new double[Vector<double>.Count];

    /// <param name="space">The variables.</param>
    /// <param name="plan">The formulas.</param>
    /// <param name="wanted">Which numbers to read, counting through the plan's results end to end; null for all.</param>
    public Meter(SearchSpace space, Plan plan, int[]? wanted = null)
    {
        this.space = space;
        workspace = new Workspace(plan);
        var all = plan.Results.SelectMany(result => Enumerable.Range(0, result.Length).Select(i => (result, i))).ToArray();
        readings = wanted is null ? all : Array.ConvertAll(wanted, index => all[index]);
        probes = new double[Vector<double>.Count * space.Dimensions];
        decoded = new double[probes.Length];
        probed = new double[Vector<double>.Count * readings.Length];
    }

    /// <summary>How many numbers it reads at a point.</summary>
    public int Count => readings.Length;

    /// <summary>Reads at as many points as a vector has lanes, or fewer. Points and results are a row each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AtGenes(ReadOnlySpan<double> genes, Span<double> results)
    {
        if (space.NeedsDecoding)
        {
            space.Decode(genes, decoded.AsSpan(0, genes.Length));
            genes = decoded.AsSpan(0, genes.Length);
        }

        AtValues(genes, results);
    }

    /// <summary>The same for decoded points. Where a formula fails, all of that point's results are NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AtValues(ReadOnlySpan<double> values, Span<double> results)
    {
        var points = values.Length / space.Dimensions;
        Tiles.Transpose(values, space.Dimensions, points, workspace.Slots[..space.Dimensions]);
        Run(points, results);
    }

    /// <summary>
    /// Writes each reading's slopes along some real genes, in units of their ranges, as a row of <paramref name="slopes"/>.
    /// Long steps suit a linear formula, whose slopes they give to the last digits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(ReadOnlySpan<double> genes, double[] here, int[] reals, bool takesLongSteps, Span<double> slopes)
    {
        if (!space.NeedsDecoding)
        {
            Tiles.Transpose(genes, space.Dimensions, 1, workspace.Slots[..space.Dimensions]);
        }

        for (var first = 0; first < reals.Length; first += Vector<double>.Count)
        {
            var probedGenes = reals.AsSpan(first, Math.Min(Vector<double>.Count, reals.Length - first));
            for (var lane = 0; lane < probedGenes.Length; lane++)
            {
                moved[lane] = Beside(probedGenes[lane], genes[probedGenes[lane]], takesLongSteps);
            }

            Probe(genes, probedGenes);
            for (var lane = 0; lane < probedGenes.Length; lane++)
            {
                var steps = space.RangeOf(probedGenes[lane]) / (moved[lane] - genes[probedGenes[lane]]);
                for (var i = 0; i < readings.Length; i++)
                {
                    var slope = (probed[(lane * Count) + i] - here[i]) * steps;
                    slopes[(i * reals.Length) + first + lane] = double.IsFinite(slope) ? slope : 0;
                }
            }
        }
    }

    /// <summary>Reads with one gene moved in each lane. Where genes are values, only those genes need to be written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Probe(ReadOnlySpan<double> genes, ReadOnlySpan<int> probedGenes)
    {
        if (space.NeedsDecoding)
        {
            for (var lane = 0; lane < probedGenes.Length; lane++)
            {
                genes.CopyTo(probes.AsSpan(lane * genes.Length));
                probes[(lane * genes.Length) + probedGenes[lane]] = moved[lane];
            }

            AtGenes(probes.AsSpan(0, probedGenes.Length * genes.Length), probed);
            return;
        }

        for (var lane = 0; lane < probedGenes.Length; lane++)
        {
            workspace.Numbers[(probedGenes[lane] * Vector<double>.Count) + lane] = moved[lane];
        }

        Run(probedGenes.Length, probed);
        foreach (var gene in probedGenes)
        {
            workspace.Slots[gene] = Vector.Create(genes[gene]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(int points, Span<double> results)
    {
        workspace.Run();
        for (var point = 0; point < points; point++)
        {
            var hasFailed = workspace.FailureOf(point) is not null;
            for (var i = 0; i < readings.Length; i++)
            {
                ref var reading = ref readings[i];
                results[(point * Count) + i] = hasFailed ? double.NaN : workspace.Read(reading.Result, reading.Element, point);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Beside(int gene, double value, bool isFar)
    {
        var range = space.RangeOf(gene);
        var scale = Math.Max(Math.Abs(value), Math.Min(1, range / 1_000));
        var distance = isFar ? range / 2 : Math.Min(range / 2, 1e-7 * scale);
        return space.Clamp(gene, value + distance <= space.Upper[gene] ? value + distance : value - distance);
    }
}
