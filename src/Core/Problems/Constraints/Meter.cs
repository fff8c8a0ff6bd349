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
    private readonly double[] values;
    private readonly double[] movedGenes;
    private readonly double[] movedValues;
    private readonly double[] probed;

    /// <param name="space">The variables.</param>
    /// <param name="plan">The formulas.</param>
    /// <param name="wanted">Which numbers to read, counting through the plan's results end to end; null for all.</param>
    public Meter(SearchSpace space, Plan plan, int[]? wanted = null)
    {
        this.space = space;
        workspace = new Workspace(plan);
        var all = plan.Results.SelectMany(result => Enumerable.Range(0, result.Length).Select(i => (result, i))).ToArray();
        readings = wanted is null ? all : Array.ConvertAll(wanted, index => all[index]);
        values = new double[space.Dimensions];
        movedGenes = new double[space.Dimensions];
        movedValues = new double[space.Dimensions];
        probed = new double[readings.Length];
    }

    /// <summary>How many numbers it reads at a point.</summary>
    public int Count => readings.Length;

    public void AtGenes(ReadOnlySpan<double> genes, Span<double> results) => AtValues(Decode(genes, values), results);

    /// <summary>Where a formula fails, all the results are NaN.</summary>
    public void AtValues(ReadOnlySpan<double> point, Span<double> results)
    {
        Load(point);
        workspace.Run();
        Read(lane: 0, results);
    }

    /// <summary>
    /// Writes each reading's slopes along some real genes, in units of their ranges, as a row of <paramref name="slopes"/>.
    /// Long steps suit a linear formula, whose slopes they give to the last digits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(ReadOnlySpan<double> genes, double[] here, int[] reals, bool takesLongSteps, Span<double> slopes)
    {
        // Each value follows from its own gene, so one decoding serves all the probes.
        genes.CopyTo(movedGenes);
        foreach (var gene in reals)
        {
            movedGenes[gene] = Beside(gene, genes[gene], takesLongSteps);
        }

        var point = Decode(genes, values);
        var moved = Decode(movedGenes, movedValues);
        Load(point);
        for (var first = 0; first < reals.Length; first += Vector<double>.Count)
        {
            // Each lane probes one gene.
            var probedGenes = reals.AsSpan(first, Math.Min(Vector<double>.Count, reals.Length - first));
            for (var lane = 0; lane < probedGenes.Length; lane++)
            {
                workspace.Numbers[(probedGenes[lane] * Vector<double>.Count) + lane] = moved[probedGenes[lane]];
            }

            workspace.Run();
            for (var lane = 0; lane < probedGenes.Length; lane++)
            {
                var gene = probedGenes[lane];
                var steps = space.RangeOf(gene) / (movedGenes[gene] - genes[gene]);
                Read(lane, probed);
                for (var i = 0; i < probed.Length; i++)
                {
                    var slope = (probed[i] - here[i]) * steps;
                    slopes[(i * reals.Length) + first + lane] = double.IsFinite(slope) ? slope : 0;
                }
            }

            foreach (var gene in probedGenes)
            {
                workspace.Slots[gene] = Vector.Create(point[gene]);
            }
        }
    }

    private ReadOnlySpan<double> Decode(ReadOnlySpan<double> genes, double[] buffer)
    {
        if (!space.NeedsDecoding)
        {
            return genes;
        }

        space.Decode(genes, buffer);
        return buffer;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(ReadOnlySpan<double> point)
    {
        var slots = workspace.Slots;
        for (var i = 0; i < point.Length; i++)
        {
            slots[i] = Vector.Create(point[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(int lane, Span<double> results)
    {
        var hasFailed = workspace.FailureOf(lane) is not null;
        for (var i = 0; i < readings.Length; i++)
        {
            results[i] = hasFailed ? double.NaN : workspace.Read(readings[i].Result, readings[i].Element, lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Beside(int gene, double value, bool isFar)
    {
        var range = space.RangeOf(gene);

        // Plain bounds may be far wider than the values that matter. A log or open scale has already allowed for that.
        var least = space.IsPlain(gene) ? Math.Min(1, range / 1_000) : range / 1_000;
        var scale = Math.Max(Math.Abs(value), least);
        var distance = isFar ? range / 2 : Math.Min(range / 2, 1e-7 * scale);
        return space.Clamp(gene, value + distance <= space.Upper[gene] ? value + distance : value - distance);
    }
}
