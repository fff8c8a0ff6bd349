using System.Runtime.CompilerServices;

namespace OptCluster.Numerics;

/// <summary>
/// Eigenvalues and eigenvectors of a symmetric matrix, in the caller's buffers: Householder reflections make it tridiagonal, and
/// implicit QR steps with Wilkinson's shift make that diagonal. Its entries must be small enough to square.
/// </summary>
internal sealed class SymmetricEigen(int size)
{
    private const double Precision = 2.2e-16;
    private const int MostStepsPerValue = 40;

    private readonly double[] offDiagonal = new double[size];
    private readonly double[] product = new double[size];

    /// <summary>
    /// Overwrites the matrix. Row k of <paramref name="vectors"/> becomes the unit eigenvector of value k.
    /// The values are not sorted.
    /// </summary>
    public void Decompose(double[] matrix, double[] values, double[] vectors)
    {
        Tridiagonalise(matrix, values);
        GatherReflections(matrix, vectors);
        var last = size - 1;
        for (var steps = 0; last > 0 && steps < MostStepsPerValue * size; steps++)
        {
            var first = last;
            while (first > 0 && IsCoupledToPrevious(values, first))
            {
                first--;
            }

            if (first == last)
            {
                last--;
            }
            else
            {
                ChaseBulge(values, vectors, first, last);
            }
        }
    }

    /// <summary>Whether the off-diagonal entry between row k and the row before it is too large to neglect.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsCoupledToPrevious(double[] diagonal, int k) =>
        Math.Abs(offDiagonal[k - 1]) > Precision * (Math.Abs(diagonal[k - 1]) + Math.Abs(diagonal[k]));

    /// <summary>Leaves each reflection's unit normal in the part of the row that it cleared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Tridiagonalise(double[] matrix, double[] diagonal)
    {
        for (var k = 0; k < size; k++)
        {
            diagonal[k] = matrix[(k * size) + k];
            var normal = matrix.Row(k, size)[(k + 1)..];
            var length = Linear.Norm(normal);
            offDiagonal[k] = 0;
            if (length == 0)
            {
                continue;
            }

            offDiagonal[k] = normal[0] > 0 ? -length : length;
            normal[0] -= offDiagonal[k];
            Linear.Scale(normal, 1 / Linear.Norm(normal));
            var image = product.AsSpan(0, normal.Length);
            Linear.Combine(normal, matrix.AsSpan((k + 1) * (size + 1)), size, image);
            Linear.Blend(image, 2, normal, -2 * Linear.Dot(normal, image));
            for (var i = 0; i < normal.Length; i++)
            {
                var row = matrix.Row(k + 1 + i, size)[(k + 1)..];
                Linear.AddScaled(row, image, -normal[i]);
                Linear.AddScaled(row, normal, -image[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherReflections(double[] matrix, double[] vectors)
    {
        Linear.SetIdentity(vectors, size);
        for (var k = size - 2; k >= 0; k--)
        {
            var normal = matrix.Row(k, size)[(k + 1)..];
            for (var i = k + 1; i < size; i++)
            {
                var row = vectors.Row(i, size)[(k + 1)..];
                Linear.AddScaled(row, normal, -2 * Linear.Dot(row, normal));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChaseBulge(double[] diagonal, double[] vectors, int first, int last)
    {
        var gap = (diagonal[last - 1] - diagonal[last]) / (2 * offDiagonal[last - 1]);
        var shift = diagonal[last] - (offDiagonal[last - 1] / (gap + Math.CopySign(Math.Sqrt((gap * gap) + 1), gap)));
        var kept = diagonal[first] - shift;
        var bulge = offDiagonal[first];
        for (var k = first; k < last; k++)
        {
            var radius = Math.Sqrt((kept * kept) + (bulge * bulge));
            var (cos, sin) = radius > 0 ? (kept / radius, bulge / radius) : (1, 0);
            if (k > first)
            {
                offDiagonal[k - 1] = radius;
            }

            var mixed = (sin * (diagonal[k + 1] - diagonal[k])) + (2 * cos * offDiagonal[k]);
            diagonal[k] += sin * mixed;
            diagonal[k + 1] -= sin * mixed;
            kept = (cos * mixed) - offDiagonal[k];
            offDiagonal[k] = kept;
            if (k + 1 < last)
            {
                bulge = sin * offDiagonal[k + 1];
                offDiagonal[k + 1] *= cos;
            }

            Linear.Rotate(vectors.Row(k, size), vectors.Row(k + 1, size), cos, sin);
        }
    }
}
