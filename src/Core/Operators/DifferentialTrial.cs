using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Operators;

/// <summary>F and CR.</summary>
internal readonly record struct DifferentialRates(double Scale, double Crossover);

/// <summary>
/// DE/rand/1/bin (Storn and Price, 1997). Each gene of the trial is a + F·(b − c), clamped to the bounds, with probability CR, and
/// otherwise the parent's; one gene, drawn at random, always crosses. The donors a, b and c are distinct, and none is the parent.
/// </summary>
internal sealed class DifferentialTrial(SearchSpace space, Rng random)
{
    public const int LeastPopulation = 4;

    // Two words pick a trial's three donors and its one certain gene.
    private const int WordsForPicks = 2;

    // Enough for a bulk draw to pay, and little enough to stay in the first cache.
    private const int WordsAtOnce = 512;

    private readonly int wordsForGenes = BinomialCrossover.WordsFor(space.Dimensions);

    // The spare block lets the last vector of draws be loaded whole.
    private readonly AlignedBuffer<ulong> words =
        new(Rng.InWholeLanes(Math.Max(WordsAtOnce, WordsForPicks + BinomialCrossover.WordsFor(space.Dimensions))) + Rng.Lanes);

    /// <summary>A trial for one member.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(Population donors, int parent, double scale, double crossover, Span<double> trial)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)parent, (uint)CheckedCount(donors));
        random.Fill(words.Span[..Rng.InWholeLanes(wordsForGenes)]);
        int basis = random.NextExcept(donors.Count, parent), plus, minus;
        do
        {
            plus = random.NextExcept(donors.Count, parent);
        }
        while (plus == basis);

        do
        {
            minus = random.NextExcept(donors.Count, parent);
        }
        while (minus == basis || minus == plus);

        var picks = new Picks(parent, basis, plus, minus, random.Next(space.Dimensions));
        Cross(ref donors.Genes[0], picks, new DifferentialRates(scale, crossover), ref words.First, ref trial[..space.Dimensions][0]);
    }

    /// <summary>A trial for every member. Drawing in bulk makes this about twice as fast for each as <see cref="Build"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BuildAll(Population donors, ReadOnlySpan<DifferentialRates> rates, Population trials)
    {
        var (count, dimensions, stride) = (CheckedCount(donors), space.Dimensions, WordsForPicks + wordsForGenes);
        ref var genes = ref donors.Genes[0];
        ref var trial = ref trials.Genes.AsSpan(0, count * dimensions)[0];
        for (var parent = 0; parent < count;)
        {
            var end = Math.Min(count, parent + Math.Max(1, WordsAtOnce / stride));
            random.Fill(words.Span[..Rng.InWholeLanes((end - parent) * stride)]);
            for (ref var drawn = ref words.First; parent < end; parent++, drawn = ref Unsafe.Add(ref drawn, stride))
            {
                var picks = Pick(drawn, Unsafe.Add(ref drawn, 1), parent, count, dimensions);
                Cross(ref genes, picks, rates[parent], ref Unsafe.Add(ref drawn, WordsForPicks), ref Unsafe.Add(ref trial, parent * dimensions));
            }
        }
    }

    /// <summary><see cref="BuildAll"/> where every CR is 0. Only the certain gene crosses, so the others need neither a draw nor a mutant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BuildAllByOneGene(Population donors, ReadOnlySpan<DifferentialRates> rates, Population trials)
    {
        var (count, dimensions) = (CheckedCount(donors), space.Dimensions);
        donors.Genes.AsSpan(0, count * dimensions).CopyTo(trials.Genes);
        for (var parent = 0; parent < count; parent++)
        {
            var picks = Pick(random.NextBits(), random.NextBits(), parent, count, dimensions);
            var mutant = new Mutant(ref donors.Genes[0], picks, rates[parent].Scale, space);
            trials.Genes[(parent * dimensions) + picks.CertainGene] = mutant.Gene((uint)picks.CertainGene);
        }
    }

    /// <summary>Each donor is drawn from a range one shorter than the last, and a clash takes the place that its range left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Picks Pick(ulong first, ulong second, int parent, int count, int dimensions)
    {
        var (basis, plus, minus) = (Below((uint)first, count - 1), Below(first >> 32, count - 2), Below((uint)second, count - 3));
        minus = minus == plus ? count - 3 : minus;
        (plus, minus) = (plus == basis ? count - 2 : plus, minus == basis ? count - 2 : minus);
        (basis, plus, minus) = (basis == parent ? count - 1 : basis, plus == parent ? count - 1 : plus, minus == parent ? count - 1 : minus);
        return new Picks(parent, basis, plus, minus, Below(second >> 32, dimensions));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Below(ulong thirtyTwoBits, int count) => (int)((thirtyTwoBits * (uint)count) >> 32);

    /// <summary>What lets <see cref="Cross"/> read rows without checking each.</summary>
    private int CheckedCount(Population donors) => donors.Count >= LeastPopulation && donors.Dimensions == space.Dimensions
        ? donors.Count
        : throw new ArgumentException("Differential evolution needs four whole points.", nameof(donors));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Cross(ref double genes, Picks picks, DifferentialRates rates, ref ulong drawn, ref double trial)
    {
        var dimensions = (nuint)space.Dimensions;
        var mutant = new Mutant(ref genes, picks, rates.Scale, space);
        var threshold = double.ConvertToIntegerNative<long>(rates.Crossover * BinomialCrossover.DrawRange);
        ref var parent = ref Unsafe.Add(ref genes, (uint)picks.Parent * dimensions);
        BinomialCrossover.Cross(mutant, ref parent, ref Unsafe.As<ulong, ushort>(ref drawn), threshold, ref trial, dimensions);
        Unsafe.Add(ref trial, (uint)picks.CertainGene) = mutant.Gene((uint)picks.CertainGene);
    }

    private readonly record struct Picks(int Parent, int Basis, int Plus, int Minus, int CertainGene);

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref struct Mutant(ref double genes, Picks picks, double scale, SearchSpace space) : IMutant
    {
        private readonly ref double basis = ref Unsafe.Add(ref genes, (uint)picks.Basis * (nuint)space.Dimensions);
        private readonly ref double plus = ref Unsafe.Add(ref genes, (uint)picks.Plus * (nuint)space.Dimensions);
        private readonly ref double minus = ref Unsafe.Add(ref genes, (uint)picks.Minus * (nuint)space.Dimensions);
        private readonly ref double lower = ref MemoryMarshal.GetArrayDataReference(space.Lower);
        private readonly ref double upper = ref MemoryMarshal.GetArrayDataReference(space.Upper);
        private readonly Vector<double> scales = new(scale);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Gene(nuint gene)
        {
            var free = Unsafe.Add(ref basis, gene) + (scales.ToScalar() * (Unsafe.Add(ref plus, gene) - Unsafe.Add(ref minus, gene)));
            return double.MinNative(double.MaxNative(free, Unsafe.Add(ref lower, gene)), Unsafe.Add(ref upper, gene));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Genes(nuint first)
        {
            var free = Vector.LoadUnsafe(ref basis, first) + (scales * (Vector.LoadUnsafe(ref plus, first) - Vector.LoadUnsafe(ref minus, first)));
            return Vector.MinNative(Vector.MaxNative(free, Vector.LoadUnsafe(ref lower, first)), Vector.LoadUnsafe(ref upper, first));
        }
    }
}
