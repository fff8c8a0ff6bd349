using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using OptCluster.Numerics;
using OptCluster.Tests.Formulas;

namespace OptCluster.Tests.Numerics;

public sealed class LinearAlgebraTests
{
    private static readonly Gen<(int Size, Rng Random)> Cases =
        Gen.Select(Gen.Int[1, 24], Gen.Int, (size, seed) => (size, new Rng(seed)));

    [Fact]
    public void Eigenvalues_are_MathNets_and_the_vectors_rebuild_the_matrix() => Cases.ForSeededSamples(60, sample =>
    {
        var square = Gaussian(sample.Size, sample.Size, sample.Random);
        AssertDecomposes(square + square.Transpose());
    });

    [Fact]
    public void Repeated_zero_and_graded_eigenvalues_are_found()
    {
        var rotation = Gaussian(8, 8, new Rng(1)).QR().Q;
        AssertDecomposes(Matrix<double>.Build.DenseIdentity(5));
        AssertDecomposes(Matrix<double>.Build.Dense(4, 4));
        AssertDecomposes(Matrix<double>.Build.Dense(6, 6, 1));
        AssertDecomposes(rotation * Matrix<double>.Build.DenseDiagonal(8, 8, i => Math.Pow(100, -i)) * rotation.Transpose());
    }

    [Fact]
    public void A_combination_of_rows_has_the_bits_of_the_plain_loop() => Cases.ForSeededSamples(60, sample =>
    {
        var (rows, weights) = (Gaussian(5, sample.Size + 3, sample.Random), Gaussian(1, 5, sample.Random).ToRowMajorArray());
        var sum = new double[sample.Size];

        Linear.Combine(weights, rows.ToRowMajorArray(), sample.Size + 3, sum);

        Assert.Equal(
            sum.Select(
                (_, column) => Enumerable.Range(0, 5).Aggregate(0.0, (total, k) => total + (weights[k] * rows[k, column]))),
            sum);
    });

    [Fact]
    public void Elimination_solves_for_every_right_hand_side() => Cases.ForSeededSamples(30, sample =>
    {
        var (size, random) = sample;
        var (matrix, solutions) = (Gaussian(size, size, random), Gaussian(size, 2, random));
        var rows = matrix.Append(matrix * solutions).ToRowMajorArray();

        Assert.True(LinearSystem.Solve(rows, size, 2));

        Assert.InRange(
            (Matrix<double>.Build.DenseOfRowMajor(size, size + 2, rows).SubMatrix(0, size, size, 2) - solutions).InfinityNorm(),
            0,
            1e-9);
    });

    [Fact]
    public void Elimination_refuses_a_singular_matrix() => Assert.False(LinearSystem.Solve([1, 2, 1, 2, 4, 1], 2, 1));

    [Fact]
    public void A_quadratic_programs_answer_meets_the_conditions_for_an_optimum() => Cases.ForSeededSamples(150, sample =>
    {
        var (size, random) = sample;
        var root = Gaussian(size, size, random);
        var hessian = (root * root.Transpose()) + Matrix<double>.Build.DenseDiagonal(size, 0.01);
        var (gradient, normals) = (10 * Gaussian(1, size, random).Row(0), Gaussian(1 + random.Next(2 * size), size, random));
        var limits = LimitsAround(normals, random);
        var (step, multipliers) = (new double[size], new double[normals.RowCount]);

        Assert.True(new QuadraticProgram(size).Solve(hessian.ToRowMajorArray(), gradient.ToArray(), limits, step, multipliers));

        // Whatever the rows' multipliers leave of the gradient is the bounds' to hold.
        var left = gradient + (hessian * Vector<double>.Build.Dense(step)) + (Vector<double>.Build.Dense(multipliers) * normals);
        foreach (var (limit, multiplier) in (-left).Concat(multipliers).Index())
        {
            var (low, high) = (limits.Low[limit], limits.High[limit]);
            Assert.InRange(
                limits.ValueOf(limit, step),
                (multiplier > 1e-7 ? high : low) - 1e-8,
                (multiplier < -1e-7 ? low : high) + 1e-8);
        }
    });

    [Fact]
    public void A_quadratic_program_reports_limits_that_conflict()
    {
        var limits = new LinearConstraints(2, 1);
        limits.Normal(0).Fill(1);
        new double[] { -1, -1, 3 }.CopyTo(limits.Low, 0);
        new double[] { 1, 1, 4 }.CopyTo(limits.High, 0);

        Assert.False(new QuadraticProgram(2).Solve([1, 0, 0, 1], [0, 0], limits, new double[2], new double[1]));
    }

    /// <summary>Limits that some point is known to meet.</summary>
    private static LinearConstraints LimitsAround(Matrix<double> normals, Rng random)
    {
        var limits = new LinearConstraints(normals.ColumnCount, normals.RowCount);
        var inside = Gaussian(1, normals.ColumnCount, random).ToRowMajorArray();
        for (var row = 0; row < normals.RowCount; row++)
        {
            normals.Row(row).ToArray().CopyTo(limits.Normal(row));
        }

        for (var limit = 0; limit < limits.Low.Length; limit++)
        {
            limits.Low[limit] =
                random.Chance(0.3) ? double.NegativeInfinity : limits.ValueOf(limit, inside) - random.NextDouble();
            limits.High[limit] = limits.ValueOf(limit, inside) + random.NextDouble();
        }

        return limits;
    }

    private static void AssertDecomposes(Matrix<double> matrix)
    {
        var size = matrix.RowCount;
        var (values, rows) = (new double[size], new double[size * size]);

        new SymmetricEigen(size).Decompose(matrix.ToRowMajorArray(), values, rows);

        var vectors = Matrix<double>.Build.DenseOfRowMajor(size, size, rows);
        var expected = matrix.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real);
        Assert.Equal(expected.Order(), values.Order(), (one, other) => Math.Abs(one - other) < 1e-12);
        Assert.InRange(((vectors * vectors.Transpose()) - Matrix<double>.Build.DenseIdentity(size)).InfinityNorm(), 0, 1e-12);
        Assert.InRange(
            ((vectors.Transpose() * Matrix<double>.Build.DenseOfDiagonalArray(values) * vectors) - matrix).InfinityNorm(),
            0,
            1e-11);
    }

    private static Matrix<double> Gaussian(int rows, int columns, Rng random) =>
        Matrix<double>.Build.Dense(rows, columns, (_, _) => random.NextGaussian());
}
