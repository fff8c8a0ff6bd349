using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;
using OptCluster.Operators.Discrete;

namespace OptCluster.Algorithms.Lshade;

/// <summary>The four points that make a trial.</summary>
internal readonly ref struct Donors(
    ReadOnlySpan<double> parent,
    ReadOnlySpan<double> guide,
    ReadOnlySpan<double> plus,
    ReadOnlySpan<double> minus)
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
    // A spare block lets the last vector of draws be loaded whole.
    private readonly AlignedBuffer<ulong> draws =
        new(Rng.RoundUpToLanes(BinomialCrossover.WordsFor(space.Dimensions)) + Rng.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(Donors donors, double scale, double crossover, Span<double> trial)
    {
        random.Fill(draws.Span[..^Rng.Lanes]);
        var geneDraws = MemoryMarshal.Cast<ulong, ushort>(draws.Span);

        // A draw of zero is below every threshold, so this gene always crosses.
        var certainGene = free.All.Length > 0 ? free.All[random.Next(free.All.Length)] : 0;
        geneDraws[certainGene] = 0;
        var threshold = 1 + (long)(crossover * BinomialCrossover.DrawRange);
        ref var parent = ref MemoryMarshal.GetReference(donors.Parent);
        var mutant = new Mutant(donors, scale, space);
        BinomialCrossover.Cross(mutant, ref parent, ref geneDraws[0], threshold, ref trial[0], (nuint)trial.Length);
        foreach (var gene in free.Choices)
        {
            if (geneDraws[gene] < threshold && random.Chance(scale))
            {
                trial[gene] = random.Chance(0.5) ? donors.Guide[gene] : donors.Plus[gene];
            }
            else
            {
                trial[gene] = donors.Parent[gene];
            }
        }
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref struct Mutant(Donors donors, double scale, SearchSpace space) : IMutant
    {
        private readonly ref double parents = ref MemoryMarshal.GetReference(donors.Parent);
        private readonly ref double guide = ref MemoryMarshal.GetReference(donors.Guide);
        private readonly ref double plus = ref MemoryMarshal.GetReference(donors.Plus);
        private readonly ref double minus = ref MemoryMarshal.GetReference(donors.Minus);
        private readonly ref double lower = ref MemoryMarshal.GetArrayDataReference(space.Lower);
        private readonly ref double upper = ref MemoryMarshal.GetArrayDataReference(space.Upper);
        private readonly Vector<double> scales = new(scale);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Gene(nuint gene)
        {
            var parent = Unsafe.Add(ref parents, gene);
            var low = Unsafe.Add(ref lower, gene);
            var high = Unsafe.Add(ref upper, gene);
            var difference = Unsafe.Add(ref plus, gene) - Unsafe.Add(ref minus, gene);
            var value = parent + (scales.ToScalar() * (Unsafe.Add(ref guide, gene) - parent + difference));
            return value < low ? (low + parent) * 0.5
                : value > high ? (high + parent) * 0.5
                : value;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Genes(nuint first)
        {
            var parent = Vector.LoadUnsafe(ref parents, first);
            var low = Vector.LoadUnsafe(ref lower, first);
            var high = Vector.LoadUnsafe(ref upper, first);
            var difference = Vector.LoadUnsafe(ref plus, first) - Vector.LoadUnsafe(ref minus, first);
            var value = parent + (scales * (Vector.LoadUnsafe(ref guide, first) - parent + difference));
            value = Vector.ConditionalSelect(Vector.LessThan<double>(value, low), (low + parent) * 0.5, value);
            return Vector.ConditionalSelect(Vector.GreaterThan<double>(value, high), (high + parent) * 0.5, value);
        }
    }
}
