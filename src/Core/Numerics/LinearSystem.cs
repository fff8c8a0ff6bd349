using System.Runtime.CompilerServices;

namespace OptCluster.Numerics;

internal static class LinearSystem
{
    /// <summary>
    /// Gaussian elimination with partial pivoting, in place. Each of the first <paramref name="size"/> rows holds its
    /// coefficients and then its right-hand sides, which become the solutions. False if the matrix is singular.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Solve(double[] rows, int size, int sides)
    {
        var width = size + sides;
        for (var k = 0; k < size; k++)
        {
            SwapInPivotRow(rows, size, width, k);
            var pivot = rows.Row(k, width)[k..];
            if (!double.IsFinite(1 / pivot[0]))
            {
                return false;
            }

            Linear.Scale(pivot, 1 / pivot[0]);
            for (var below = k + 1; below < size; below++)
            {
                Linear.AddScaled(rows.Row(below, width)[k..], pivot, -rows[(below * width) + k]);
            }
        }

        for (var k = size - 1; k > 0; k--)
        {
            for (var above = 0; above < k; above++)
            {
                Linear.AddScaled(rows.Row(above, width)[size..], rows.Row(k, width)[size..], -rows[(above * width) + k]);
            }
        }

        return true;
    }

    private static void SwapInPivotRow(double[] rows, int size, int width, int column)
    {
        var largest = column;
        for (var row = column + 1; row < size; row++)
        {
            if (Math.Abs(rows[(row * width) + column]) > Math.Abs(rows[(largest * width) + column]))
            {
                largest = row;
            }
        }

        if (largest == column)
        {
            return;
        }

        var one = rows.Row(column, width);
        var other = rows.Row(largest, width);
        for (var i = column; i < width; i++)
        {
            (one[i], other[i]) = (other[i], one[i]);
        }
    }
}
