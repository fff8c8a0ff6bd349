using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Operators;

/// <summary>F and CR.</summary>
internal readonly record struct DifferentialRates(double Scale, double Crossover);

/// <summary>
/// DE/rand/1/bin (Storn and Price, 1997). With probability CR a gene of the trial is a + F·(b − c), clamped to the bounds, and
/// otherwise it is the parent's. One gene, drawn at random, always crosses: the "certain" gene. The donors a, b and c are
/// distinct, and none is the parent.
/// </summary>
internal sealed class DifferentialTrial(SearchSpace space, Rng random)
{
    public const int LeastPopulation = 4;

    // Two words pick a trial's three donors and its one certain gene.
    private const int WordsForPicks = 2;

    // Enough words for drawing in bulk to be quicker, and few enough to stay in the L1 cache.
    private const int WordsAtOnce = 512;

    private readonly int wordsForGenes = BinomialCrossover.WordsFor(space.Dimensions);

    // The spare block lets the last vector of draws be loaded whole.
    private readonly AlignedBuffer<ulong> words =
        new(Rng.RoundUpToLanes(Math.Max(WordsAtOnce, WordsForPicks + BinomialCrossover.WordsFor(space.Dimensions))) + Rng.Lanes);

    /// <summary>A trial for one member.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(Population donors, int parent, double scale, double crossover, Span<double> trial)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)parent, (uint)CheckedCount(donors));
        random.Fill(words.Span[..Rng.RoundUpToLanes(wordsForGenes)]);
        var basis = random.NextExcept(donors.Count, parent);
        int plus, minus;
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
        var rates = new DifferentialRates(scale, crossover);
        Cross(ref donors.Genes[0], picks, rates, ref words.First, ref trial[..space.Dimensions][0]);
    }

    /// <summary>A trial for every member. By drawing in bulk, it is about twice as fast as <see cref="Build"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BuildAll(Population donors, ReadOnlySpan<DifferentialRates> rates, Population trials)
    {
        var count = CheckedCount(donors);
        var dimensions = space.Dimensions;
        var wordsPerTrial = WordsForPicks + wordsForGenes;
        ref var genes = ref donors.Genes[0];
        ref var trial = ref trials.Genes.AsSpan(0, count * dimensions)[0];
        var parent = 0;
        while (parent < count)
        {
            var end = Math.Min(count, parent + Math.Max(1, WordsAtOnce / wordsPerTrial));
            random.Fill(words.Span[..Rng.RoundUpToLanes((end - parent) * wordsPerTrial)]);
            ref var drawn = ref words.First;
            for (; parent < end; parent++)
            {
                var picks = Pick(drawn, Unsafe.Add(ref drawn, 1), parent, count, dimensions);
                ref var geneDraws = ref Unsafe.Add(ref drawn, WordsForPicks);
                Cross(ref genes, picks, rates[parent], ref geneDraws, ref Unsafe.Add(ref trial, parent * dimensions));
                drawn = ref Unsafe.Add(ref drawn, wordsPerTrial);
            }
        }
    }

    /// <summary>
    /// <see cref="BuildAll"/> where every CR is 0. Only the certain gene crosses, so the others need neither a draw nor a mutant.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BuildAllByOneGene(Population donors, ReadOnlySpan<DifferentialRates> rates, Population trials)
    {
        var count = CheckedCount(donors);
        var dimensions = space.Dimensions;
        donors.Genes.AsSpan(0, count * dimensions).CopyTo(trials.Genes);
        for (var parent = 0; parent < count; parent++)
        {
            var picks = Pick(random.NextBits(), random.NextBits(), parent, count, dimensions);
            var mutant = new Mutant(ref donors.Genes[0], picks, rates[parent].Scale, space);
            trials.Genes[(parent * dimensions) + picks.CertainGene] = mutant.Gene((uint)picks.CertainGene);
        }
    }

    /// <summary>
    /// Picks distinct donors without redrawing. Each is drawn from a range one shorter than the one before. A donor that equals
    /// an earlier pick takes instead the last index of that pick's range, which its own range left out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Picks Pick(ulong first, ulong second, int parent, int count, int dimensions)
    {
        var basis = Below((uint)first, count - 1);
        var plus = Below(first >> 32, count - 2);
        var minus = Below((uint)second, count - 3);

        minus = minus == plus ? count - 3 : minus;

        plus = plus == basis ? count - 2 : plus;
        minus = minus == basis ? count - 2 : minus;

        basis = basis == parent ? count - 1 : basis;
        plus = plus == parent ? count - 1 : plus;
        minus = minus == parent ? count - 1 : minus;
        return new Picks(parent, basis, plus, minus, Below(second >> 32, dimensions));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Below(ulong thirtyTwoBits, int count) => (int)((thirtyTwoBits * (uint)count) >> 32);

    /// <summary>Checks the population's shape once, so that <see cref="Cross"/> can read rows without bounds checks.</summary>
    private int CheckedCount(Population donors)
    {
        if (donors.Count < LeastPopulation || donors.Dimensions != space.Dimensions)
        {
            throw new ArgumentException("Differential evolution needs four whole points.", nameof(donors));
        }

        return donors.Count;
    }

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
            var difference = Unsafe.Add(ref plus, gene) - Unsafe.Add(ref minus, gene);
            var value = Unsafe.Add(ref basis, gene) + (scales.ToScalar() * difference);
            return double.MinNative(double.MaxNative(value, Unsafe.Add(ref lower, gene)), Unsafe.Add(ref upper, gene));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Genes(nuint first)
        {
            var difference = Vector.LoadUnsafe(ref plus, first) - Vector.LoadUnsafe(ref minus, first);
            var value = Vector.LoadUnsafe(ref basis, first) + (scales * difference);
            value = Vector.MaxNative(value, Vector.LoadUnsafe(ref lower, first));
            return Vector.MinNative(value, Vector.LoadUnsafe(ref upper, first));
        }
    }
}
