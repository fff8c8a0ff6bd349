using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OptCluster.Numerics;
using OptCluster.Operators.Discrete;
using OptCluster.Problems;

namespace OptCluster.Algorithms.Lshade;

/// <summary>The four points that make a trial.</summary>
internal readonly ref struct Donors(ReadOnlySpan<double> parent, ReadOnlySpan<double> guide, ReadOnlySpan<double> plus, ReadOnlySpan<double> minus)
{
    public ReadOnlySpan<double> Parent { get; } = parent;

    public ReadOnlySpan<double> Guide { get; } = guide;

    public ReadOnlySpan<double> Plus { get; } = plus;

    public ReadOnlySpan<double> Minus { get; } = minus;
}

/// <summary>
/// DE/current-to-pbest/1/bin (Zhang and Sanderson, 2009). With probability CR, and for one gene always, the trial has
/// x + F·(guide − x + plus − minus); past a bound it goes half-way from the parent to that bound.
/// Choices have no order, so one that crosses is copied from a donor.
/// </summary>
internal sealed class GuidedTrial(SearchSpace space, FreeGenes free, Rng random)
{
    private const int DrawsPerBlock = 4 * Rng.Lanes;
    private const double DrawRange = 1 << 16;

    // Sixteen bits a gene, and a spare block so that the last vector of them can be loaded whole.
    private readonly ulong[] draws = new ulong[(((space.Dimensions - 1) / DrawsPerBlock) + 2) * Rng.Lanes];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(Donors donors, double scale, double crossover, Span<double> trial)
    {
        random.Fill(draws.AsSpan(0, draws.Length - Rng.Lanes));
        var geneDraws = MemoryMarshal.Cast<ulong, ushort>(draws.AsSpan());
        geneDraws[free.All.Length > 0 ? free.All[random.Next(free.All.Length)] : 0] = 0;
        var threshold = 1 + (long)(crossover * DrawRange);
        if (trial.Length >= Vector<double>.Count)
        {
            CrossVectors(donors, scale, threshold, trial);
        }
        else
        {
            for (var gene = 0; gene < trial.Length; gene++)
            {
                trial[gene] = geneDraws[gene] < threshold ? Mutate(donors, gene, scale) : donors.Parent[gene];
            }
        }

        foreach (var gene in free.Choices)
        {
            trial[gene] = geneDraws[gene] >= threshold || !random.Chance(scale) ? donors.Parent[gene] : (random.Chance(0.5) ? donors.Guide : donors.Plus)[gene];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Mutate(Donors donors, int gene, double scale)
    {
        var parent = donors.Parent[gene];
        var mutant = parent + (scale * (donors.Guide[gene] - parent + (donors.Plus[gene] - donors.Minus[gene])));
        return mutant < space.Lower[gene] ? (space.Lower[gene] + parent) * 0.5 : mutant > space.Upper[gene] ? (space.Upper[gene] + parent) * 0.5 : mutant;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CrossVectors(Donors donors, double scale, long threshold, Span<double> trial)
    {
        ref var geneDraws = ref Unsafe.As<ulong, ushort>(ref MemoryMarshal.GetArrayDataReference(draws));
        var last = trial.Length - Vector<double>.Count;
        for (var start = 0; start < trial.Length; start += Vector<double>.Count)
        {
            var gene = (nuint)Math.Min(start, last);
            var parent = Load(donors.Parent, gene);
            var mutant = parent + (scale * (Load(donors.Guide, gene) - parent + (Load(donors.Plus, gene) - Load(donors.Minus, gene))));
            var (low, high) = (Load(space.Lower, gene), Load(space.Upper, gene));
            mutant = Vector.ConditionalSelect(Vector.LessThan(mutant, low), (low + parent) * 0.5, mutant);
            mutant = Vector.ConditionalSelect(Vector.GreaterThan(mutant, high), (high + parent) * 0.5, mutant);
            var draw = Vector.AsVectorInt64(Vector.WidenLower(Vector.WidenLower(Vector.LoadUnsafe(ref geneDraws, gene))));
            var crosses = Vector.LessThan(draw, new Vector<long>(threshold));
            Vector.ConditionalSelect(crosses, mutant, parent).StoreUnsafe(ref MemoryMarshal.GetReference(trial), gene);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(ReadOnlySpan<double> genes, nuint at) => Vector.LoadUnsafe(ref MemoryMarshal.GetReference(genes), at);
}
