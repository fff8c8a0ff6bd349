using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OptCluster.Numerics;
using OptCluster.Operators;

namespace OptCluster.Algorithms.De;

/// <summary>
/// jDE (Brest et al., 2006): each member carries its own F and CR, which are now and then redrawn and survive with their trial.
/// They lie in pairs, so a vector's even lanes hold F and its odd lanes CR.
/// </summary>
internal sealed class TrialRates(DeBlueprint settings, Rng random)
{
    // Half of a random word decides whether a rate is redrawn, one time in ten, and the other half is its new value.
    private const double RedrawBelow = uint.MaxValue / 10;
    private const double TwoTo32 = 1L << 32;
    private const double TwoTo52 = 1L << 52;

    // A fixed rate is always redrawn, from a range of no width.
    private readonly Vector<double> redrawBelow = Pairs(
        settings.Scale is null ? RedrawBelow : TwoTo32,
        settings.Crossover is null ? RedrawBelow : TwoTo32);

    private readonly Vector<double> least = Pairs(settings.Scale ?? 0.1, settings.Crossover ?? 0);
    private readonly Vector<double> step = Pairs(
        settings.Scale is null ? 0.9 / TwoTo32 : 0,
        settings.Crossover is null ? 1 / TwoTo32 : 0);

    private readonly AlignedBuffer<ulong> draws = new(Rng.RoundUpToLanes(2 * settings.Population));
    private readonly AlignedBuffer<double> rates = new(Rng.RoundUpToLanes(2 * settings.Population));

    /// <summary>F starts at 0.5 and CR at 0.9.</summary>
    public static double[] Initial(int members) =>
        [.. Enumerable.Range(0, 2 * members).Select(place => place % 2 == 0 ? 0.5 : 0.9)];

    /// <summary>The rates of each member's next trial, given the members' own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<DifferentialRates> Draw(ReadOnlySpan<double> inherited)
    {
        inherited.CopyTo(rates.Span);
        random.Fill(draws.Span);
        var words = MemoryMarshal.Cast<ulong, Vector<ulong>>(draws.Span);
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(rates.Span);
        for (var i = 0; i < vectors.Length; i++)
        {
            var lowHalves = ToDouble(words[i] & new Vector<ulong>(uint.MaxValue));
            var isRedrawn = Vector.LessThan<double>(lowHalves, redrawBelow);
            var highHalves = ToDouble(words[i] >>> 32);
            vectors[i] = Vector.ConditionalSelect(isRedrawn, least + (step * highHalves), vectors[i]);
        }

        return MemoryMarshal.Cast<double, DifferentialRates>(rates.Span[..inherited.Length]);
    }

    /// <summary>Gives the members whose trials have won the rates that made those trials.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PassOn(ReadOnlySpan<int> winners, Span<double> inherited)
    {
        var drawn = MemoryMarshal.Cast<double, DifferentialRates>(rates.Span);
        var kept = MemoryMarshal.Cast<double, DifferentialRates>(inherited);
        foreach (var member in winners)
        {
            kept[member] = drawn[member];
        }
    }

    /// <summary>Exact below 2⁵². It avoids the conversion instruction, which only AVX-512 has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> ToDouble(Vector<ulong> whole) =>
        (Vector.AsVectorDouble(whole) | Vector.Create(TwoTo52)) - Vector.Create(TwoTo52);

    private static Vector<double> Pairs(double even, double odd) =>
        Vector.ConditionalSelect(Vector.IsEvenInteger(Vector<long>.Indices), Vector.Create(even), Vector.Create(odd));
}
