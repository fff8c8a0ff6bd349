using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OptCluster.Model;

/// <summary>
/// Points in one flat array, a row each, with their scores beside them.
/// A new member counts as failed until it is scored.
/// </summary>
[GenerateSerializer, Alias("population")]
internal sealed class Population
{
    public Population(int dimensions, ScoreLayout layout, int count)
    {
        Dimensions = dimensions;
        Layout = layout;
        Resize(count);
    }

    [Id(0)]
    public int Dimensions { get; private set; }

    [Id(1)]
    public ScoreLayout Layout { get; private set; }

    [Id(2)]
    public int Count { get; private set; }

    /// <summary>All the rows; there may be spare ones after the last member.</summary>
    [field: NonSerialized]
    public double[] Genes { get; private set; } = [];

    [field: NonSerialized]
    public double[] Scores { get; private set; } = [];

    /// <summary>
    /// The genes as bytes, since the serializer copies bytes in bulk but would give each double a header. Every
    /// supported processor is little-endian.
    /// </summary>
    [Id(3)]
    internal byte[] GeneBytes { get => BytesOf(Genes); set => Genes = NumbersOf(value); }

    [Id(4)]
    internal byte[] ScoreBytes { get => BytesOf(Scores); set => Scores = NumbersOf(value); }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> GenesOf(int member) => Genes.AsSpan(member * Dimensions, Dimensions);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Score ScoreOf(int member) => new(ScoreRow(member), Layout);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Fitness FitnessOf(int member) => new(Scores[member * Layout.Width], Scores[(member * Layout.Width) + 1]);

    /// <summary>Allocates only to grow past the largest size so far.</summary>
    public void Resize(int count)
    {
        if (count * Layout.Width > Scores.Length)
        {
            var capacity = Math.Max(count, Count + (Count / 2));
            var (genes, scores) = (Genes, Scores);
            Array.Resize(ref genes, capacity * Dimensions);
            Array.Resize(ref scores, capacity * Layout.Width);
            (Genes, Scores) = (genes, scores);
        }

        for (var member = Count; member < count; member++)
        {
            ScoreOf(member).Fail();
        }

        Count = count;
    }

    /// <summary>Overwrites a member with the genes and score of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int member, Population source, int sourceMember)
    {
        source.GenesOf(sourceMember).CopyTo(GenesOf(member));
        source.ScoreRow(sourceMember).CopyTo(ScoreRow(member));
    }

    /// <summary>
    /// Replaces each member by the rival at the same index, unless the rival is worse.
    /// Returns the indices of the members replaced.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<int> TakeNoWorse(Population rivals, Span<int> replaced)
    {
        var members = Count;
        var dimensions = Dimensions;
        var width = Layout.Width;
        var count = 0;
        ref var scores = ref FirstOf(Scores, members * width);
        ref var rivalScores = ref FirstOf(rivals.Scores, members * width);
        for (nint member = 0, row = 0; member < members; member++, row += width)
        {
            // A score row starts with the violation and the objective. Which side wins is unpredictable,
            // so the winners are collected without a branch.
            var violation = Unsafe.Add(ref scores, row);
            var rivalViolation = Unsafe.Add(ref rivalScores, row);
            var wins = (rivalViolation < violation)
                | ((rivalViolation <= violation) & (Unsafe.Add(ref rivalScores, row + 1) <= Unsafe.Add(ref scores, row + 1)));
            replaced[count] = (int)member;
            count += Unsafe.BitCast<bool, byte>(wins);
        }

        ref var genes = ref FirstOf(Genes, members * dimensions);
        ref var rivalGenes = ref FirstOf(rivals.Genes, members * dimensions);
        foreach (nint member in replaced[..count])
        {
            var start = member * dimensions;
            CopyRow(ref Unsafe.Add(ref rivalGenes, start), ref Unsafe.Add(ref genes, start), dimensions);
            CopyRow(ref Unsafe.Add(ref rivalScores, member * width), ref Unsafe.Add(ref scores, member * width), width);
        }

        return replaced[..count];
    }

    public void Add(Population source, int sourceMember)
    {
        Resize(Count + 1);
        Set(Count - 1, source, sourceMember);
    }

    /// <summary>Removes a member by moving the last one into its place.</summary>
    public void RemoveAt(int member)
    {
        Set(member, this, Count - 1);
        Count--;
    }

    /// <summary>A new population of the given members, which shares nothing with this one.</summary>
    public Population Pick(params ReadOnlySpan<int> members)
    {
        var picked = new Population(Dimensions, Layout, members.Length);
        for (var i = 0; i < members.Length; i++)
        {
            picked.Set(i, this, members[i]);
        }

        return picked;
    }

    public Population Clone() => new(Dimensions, Layout, 0)
    {
        Count = Count,
        Genes = Genes[..(Count * Dimensions)],
        Scores = Scores[..(Count * Layout.Width)],
    };

    /// <summary>The first of the best members.</summary>
    public int Best()
    {
        var best = 0;
        for (var member = 1; member < Count; member++)
        {
            if (FitnessOf(member).Beats(FitnessOf(best)))
            {
                best = member;
            }
        }

        return best;
    }

    /// <summary>The first of the worst members, where a violation up to the level counts as none.</summary>
    public int Worst(double level = 0)
    {
        var worst = 0;
        for (var member = 1; member < Count; member++)
        {
            if (FitnessOf(worst).Within(level).Beats(FitnessOf(member).Within(level)))
            {
                worst = member;
            }
        }

        return worst;
    }

    private static byte[] BytesOf(double[] numbers) => MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();

    private static double[] NumbersOf(byte[] bytes) => MemoryMarshal.Cast<byte, double>(bytes.AsSpan()).ToArray();

    /// <summary>Checks an array's length once, so that a loop can read it without bounds checks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double FirstOf(double[] numbers, int length) => ref MemoryMarshal.GetReference(numbers.AsSpan(0, length));

    /// <summary>Copies without a call, which for a short row would cost more than the copy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyRow(ref double from, ref double to, nint length)
    {
        var last = length - Vector<double>.Count;
        if (last < 0)
        {
            for (nint i = 0; i < length; i++)
            {
                Unsafe.Add(ref to, i) = Unsafe.Add(ref from, i);
            }

            return;
        }

        for (nint i = 0; i < last; i += Vector<double>.Count)
        {
            Vector.LoadUnsafe(ref from, (nuint)i).StoreUnsafe(ref to, (nuint)i);
        }

        Vector.LoadUnsafe(ref from, (nuint)last).StoreUnsafe(ref to, (nuint)last);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> ScoreRow(int member) => Scores.AsSpan(member * Layout.Width, Layout.Width);
}
