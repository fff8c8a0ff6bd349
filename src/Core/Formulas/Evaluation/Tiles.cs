using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace OptCluster.Formulas.Evaluation;

/// <summary>Transposes points that are stored one to a row into slots, which hold one point in each lane.</summary>
internal static class Tiles
{
    /// <summary>Fills the slots from the start of as many rows as there are lanes. Lanes beyond the last row repeat it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(ReadOnlySpan<double> rows, int rowLength, int rowCount, Span<Vector<double>> slots)
    {
        var last = rowCount - 1;
        var columns = slots.Length;
        var numbers = MemoryMarshal.Cast<Vector<double>, double>(slots);
        if (Avx.IsSupported && Vector<double>.Count == 4 && columns > 1)
        {
            TransposeFour(
                rows[..columns],
                rows.Slice(Math.Min(1, last) * rowLength, columns),
                rows.Slice(Math.Min(2, last) * rowLength, columns),
                rows.Slice(Math.Min(3, last) * rowLength, columns),
                ref numbers[0]);
            return;
        }

        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            var row = rows.Slice(Math.Min(lane, last) * rowLength, columns);
            for (var column = 0; column < row.Length; column++)
            {
                numbers[(column * Vector<double>.Count) + lane] = row[column];
            }
        }
    }

    /// <summary>Takes two columns at a time. If their number is odd, the last but one is written twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TransposeFour(
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        ReadOnlySpan<double> c,
        ReadOnlySpan<double> d,
        ref double target)
    {
        var lastPair = (nuint)a.Length - 2;
        for (nuint column = 0; column < lastPair; column += 2)
        {
            Interleave(Pairs(a, c, column), Pairs(b, d, column), ref target, column);
        }

        Interleave(Pairs(a, c, lastPair), Pairs(b, d, lastPair), ref target, lastPair);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Pairs(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, nuint column) =>
        Vector256.Create(
            Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(lower), column),
            Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(upper), column));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Interleave(Vector256<double> evenRows, Vector256<double> oddRows, ref double target, nuint column)
    {
        Avx.UnpackLow(evenRows, oddRows).StoreUnsafe(ref target, 4 * column);
        Avx.UnpackHigh(evenRows, oddRows).StoreUnsafe(ref target, (4 * column) + 4);
    }
}
