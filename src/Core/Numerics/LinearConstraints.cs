namespace OptCluster.Numerics;

/// <summary>
/// Two-sided limits on a step: first one on each of its elements, then one on its product with each normal.
/// A limit that does not apply is infinite.
/// </summary>
internal sealed class LinearConstraints(int size, int rows)
{
    private readonly double[] normals = new double[rows * size];

    /// <summary>The length of a step.</summary>
    public int Size => size;

    /// <summary>The number of normals.</summary>
    public int Rows => rows;

    public double[] Low { get; } = new double[size + rows];

    public double[] High { get; } = new double[size + rows];

    /// <summary>All the normals, a row each.</summary>
    public Span<double> Normals => normals;

    public Span<double> Normal(int row) => normals.Row(row, size);

    /// <summary>The quantity that a limit holds between <see cref="Low"/> and <see cref="High"/>.</summary>
    public double ValueOf(int limit, ReadOnlySpan<double> step) =>
        limit < size ? step[limit] : Linear.Dot(Normal(limit - size), step);

    /// <summary>Scales by <paramref name="share"/> each limit on a row that a step of zero would violate.</summary>
    public void Relax(double share)
    {
        for (var limit = size; limit < size + rows; limit++)
        {
            if (Low[limit] > 0)
            {
                Low[limit] *= share;
            }

            if (High[limit] < 0)
            {
                High[limit] *= share;
            }
        }
    }
}
