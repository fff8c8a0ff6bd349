using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OptCluster.Numerics;

/// <summary>
/// Linear algebra kernels.
/// Each adds in an order that does not depend on the vector width, and so gives the same bits on every processor.
/// </summary>
internal static class Linear
{
    private const int DotLanes = 4;

    /// <summary>Keeps four running sums at every vector width; a narrower processor uses several registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        ref var left = ref MemoryMarshal.GetReference(one);
        ref var right = ref MemoryMarshal.GetReference(other[..one.Length]);
        var sums = Vector256<double>.Zero;
        var at = 0;
        for (; at <= one.Length - DotLanes; at += DotLanes)
        {
            sums += Vector256.LoadUnsafe(ref left, (nuint)at) * Vector256.LoadUnsafe(ref right, (nuint)at);
        }

        var sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
        for (; at < one.Length; at++)
        {
            sum += one[at] * other[at];
        }

        return sum;
    }

    public static double Norm(ReadOnlySpan<double> vector) => Math.Sqrt(Dot(vector, vector));

    /// <summary>The largest absolute value, or zero for none.</summary>
    public static double Largest(ReadOnlySpan<double> vector)
    {
        var largest = 0.0;
        foreach (var value in vector)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }

    public static void Scale(Span<double> target, double factor) => Blend(target, factor, target, 0);

    public static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double factor) =>
        Blend(target, 1, source, factor);

    /// <summary>target ← keep·target + factor·source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Blend(Span<double> target, double keep, ReadOnlySpan<double> source, double factor)
    {
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        var sources = MemoryMarshal.Cast<double, Vector<double>>(source[..target.Length]);
        for (var i = 0; i < targets.Length; i++)
        {
            targets[i] = (targets[i] * keep) + (sources[i] * factor);
        }

        for (var i = targets.Length * Vector<double>.Count; i < target.Length; i++)
        {
            target[i] = (target[i] * keep) + (source[i] * factor);
        }
    }

    /// <summary>Multiplies element by element. The product may overwrite either factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> one, ReadOnlySpan<double> other, Span<double> product)
    {
        var products = MemoryMarshal.Cast<double, Vector<double>>(product);
        var ones = MemoryMarshal.Cast<double, Vector<double>>(one);
        var others = MemoryMarshal.Cast<double, Vector<double>>(other);
        for (var i = 0; i < products.Length; i++)
        {
            products[i] = ones[i] * others[i];
        }

        for (var i = products.Length * Vector<double>.Count; i < product.Length; i++)
        {
            product[i] = one[i] * other[i];
        }
    }

    /// <summary>A plane rotation: (one, other) ← (cos·one + sin·other, cos·other − sin·one).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rotate(Span<double> one, Span<double> other, double cos, double sin)
    {
        var ones = MemoryMarshal.Cast<double, Vector<double>>(one);
        var others = MemoryMarshal.Cast<double, Vector<double>>(other);
        for (var i = 0; i < ones.Length; i++)
        {
            (ones[i], others[i]) = ((ones[i] * cos) + (others[i] * sin), (others[i] * cos) - (ones[i] * sin));
        }

        for (var i = ones.Length * Vector<double>.Count; i < one.Length; i++)
        {
            (one[i], other[i]) = ((one[i] * cos) + (other[i] * sin), (other[i] * cos) - (one[i] * sin));
        }
    }

    /// <summary>
    /// The weighted sum of a matrix's first rows, which start <paramref name="stride"/> elements apart. It covers as
    /// many columns as <paramref name="sum"/> has.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(ReadOnlySpan<double> weights, ReadOnlySpan<double> rows, int stride, Span<double> sum)
    {
        var width = Vector<double>.Count;
        if (sum.Length < width || weights.IsEmpty)
        {
            CombineNarrow(weights, rows, stride, sum);
            return;
        }

        ref var cells = ref MemoryMarshal.GetReference(rows[..(((weights.Length - 1) * stride) + sum.Length)]);
        ref var target = ref MemoryMarshal.GetReference(sum);
        var last = sum.Length - width;
        for (var column = 0; column < sum.Length; column += 4 * width)
        {
            // Four independent sums hide the latency of an addition. A vector that would pass the end of the row
            // is moved back, so it overlaps another and writes the same values again.
            var at0 = (nuint)Math.Min(column, last);
            var at1 = (nuint)Math.Min(column + width, last);
            var at2 = (nuint)Math.Min(column + (2 * width), last);
            var at3 = (nuint)Math.Min(column + (3 * width), last);
            Vector<double> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
            for (var k = 0; k < weights.Length; k++)
            {
                ref var row = ref Unsafe.Add(ref cells, k * stride);
                var weight = new Vector<double>(weights[k]);
                sum0 += weight * Vector.LoadUnsafe(ref row, at0);
                sum1 += weight * Vector.LoadUnsafe(ref row, at1);
                sum2 += weight * Vector.LoadUnsafe(ref row, at2);
                sum3 += weight * Vector.LoadUnsafe(ref row, at3);
            }

            sum0.StoreUnsafe(ref target, at0);
            sum1.StoreUnsafe(ref target, at1);
            sum2.StoreUnsafe(ref target, at2);
            sum3.StoreUnsafe(ref target, at3);
        }
    }

    /// <summary>A row of a matrix that is stored row after row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Row(this double[] matrix, int row, int columns) => matrix.AsSpan(row * columns, columns);

    /// <summary>Makes a square matrix the identity.</summary>
    public static void SetIdentity(Span<double> matrix, int size)
    {
        matrix.Clear();
        for (var i = 0; i < size; i++)
        {
            matrix[(i * size) + i] = 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CombineNarrow(ReadOnlySpan<double> weights, ReadOnlySpan<double> rows, int stride, Span<double> sum)
    {
        for (var column = 0; column < sum.Length; column++)
        {
            var total = 0.0;
            for (var k = 0; k < weights.Length; k++)
            {
                total += weights[k] * rows[(k * stride) + column];
            }

            sum[column] = total;
        }
    }
}
