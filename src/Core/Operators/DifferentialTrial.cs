using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OptCluster.Numerics;
using OptCluster.Problems;

namespace OptCluster.Operators;

/// <summary>
/// DE/rand/1/bin (Storn and Price, 1997). Each gene of the trial is a + F·(b − c), clamped to the bounds, with probability CR, and
/// otherwise the parent's; one gene, drawn at random, always crosses. The donors a, b and c are distinct, and none is the parent.
/// </summary>
internal sealed class DifferentialTrial(SearchSpace space, Rng random)
{
    public const int LeastPopulation = 4;

    // A gene crosses when its sixteen random bits fall below CR·2¹⁶.
    private const int DrawsPerWord = 4;
    private const double DrawRange = 1 << 16;

    // The spare block lets the last vector of draws be loaded whole.
    private readonly ulong[] draws = new ulong[((space.Dimensions / (DrawsPerWord * Rng.Lanes)) + 2) * Rng.Lanes];
    private readonly int wordsToFill = (((space.Dimensions - 1) / (DrawsPerWord * Rng.Lanes)) + 1) * Rng.Lanes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(Population donors, int parent, double scale, double crossover, Span<double> trial)
    {
        var (a, b, c) = DrawDonors(donors.Count, parent);
        random.Fill(draws.AsSpan(0, wordsToFill));
        var threshold = (long)(crossover * DrawRange);
        var x = donors.GenesOf(parent);
        var basis = donors.GenesOf(a);
        var plus = donors.GenesOf(b);
        var minus = donors.GenesOf(c);
        trial = trial[..x.Length];
        if (x.Length >= Vector<double>.Count)
        {
            CrossVectors(x, basis, plus, minus, scale, threshold, trial);
        }
        else
        {
            var geneDraws = MemoryMarshal.Cast<ulong, ushort>(draws);
            for (var gene = 0; gene < x.Length; gene++)
            {
                trial[gene] = geneDraws[gene] < threshold ? space.Clamp(gene, basis[gene] + (scale * (plus[gene] - minus[gene]))) : x[gene];
            }
        }

        var forced = random.Next(x.Length);
        trial[forced] = space.Clamp(forced, basis[forced] + (scale * (plus[forced] - minus[forced])));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int A, int B, int C) DrawDonors(int count, int parent)
    {
        int a = random.NextExcept(count, parent), b, c;
        do
        {
            b = random.NextExcept(count, parent);
        }
        while (b == a);

        do
        {
            c = random.NextExcept(count, parent);
        }
        while (c == a || c == b);

        return (a, b, c);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CrossVectors(Span<double> x, Span<double> basis, Span<double> plus, Span<double> minus, double scale, long threshold, Span<double> trial)
    {
        ref var geneDraws = ref Unsafe.As<ulong, ushort>(ref MemoryMarshal.GetArrayDataReference(draws));
        ref var lower = ref MemoryMarshal.GetArrayDataReference(space.Lower);
        ref var upper = ref MemoryMarshal.GetArrayDataReference(space.Upper);
        var (scales, thresholds) = (new Vector<double>(scale), new Vector<long>(threshold));
        var last = (nuint)(x.Length - Vector<double>.Count);

        // The last vector overlaps the one before it, and writes the same values again.
        for (nuint gene = 0; ; gene = Math.Min(gene + (nuint)Vector<double>.Count, last))
        {
            var mutant = Load(basis, gene) + (scales * (Load(plus, gene) - Load(minus, gene)));
            var (low, high) = (Vector.LoadUnsafe(ref lower, gene), Vector.LoadUnsafe(ref upper, gene));
            mutant = Vector.ConditionalSelect(Vector.LessThan(mutant, low), low, mutant);
            mutant = Vector.ConditionalSelect(Vector.GreaterThan(mutant, high), high, mutant);
            var draw = Vector.AsVectorInt64(Vector.WidenLower(Vector.WidenLower(Vector.LoadUnsafe(ref geneDraws, gene))));
            Vector.ConditionalSelect(Vector.LessThan(draw, thresholds), mutant, Load(x, gene)).StoreUnsafe(ref MemoryMarshal.GetReference(trial), gene);
            if (gene == last)
            {
                return;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(Span<double> genes, nuint at) => Vector.LoadUnsafe(ref MemoryMarshal.GetReference(genes), at);
}
