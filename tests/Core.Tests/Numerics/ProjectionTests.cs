using CsCheck;
using OptCluster.Numerics;
using OptCluster.Tests.Formulas;

namespace OptCluster.Tests.Numerics;

public sealed class ProjectionTests
{
    private static readonly Gen<(int Size, int Rows, Rng Random)> Cases =
        Gen.Select(Gen.Int[1, 20], Gen.Int[1, 12], Gen.Int, (size, rows, seed) => (size, rows, new Rng(seed)));

    [Fact]
    public void The_step_is_that_of_the_general_quadratic_program() => Cases.ForSeededSamples(400, sample =>
    {
        var (size, rows, random) = sample;
        var limits = AroundSomePoint(size, rows, random);
        var (identity, expected) = (new double[size * size], new double[size]);
        Linear.SetIdentity(identity, size);
        Assert.True(new QuadraticProgram(size).Solve(identity, new double[size], limits, expected, new double[rows]));

        Assert.Equal(expected, Solve(limits), (one, other) => Math.Abs(one - other) < 1e-4);
    });

    [Fact]
    public void A_repeated_row_changes_nothing() =>
        Assert.Equal([0.5, 0.5], Solve(OnTheSum((1, 1), (1, 1))), (one, other) => Math.Abs(one - other) < 1e-7);

    [Fact]
    public void Equalities_that_contradict_each_other_meet_halfway() =>
        Assert.Equal(1.25, Solve(OnTheSum((1, 1), (1.5, 1.5))).Sum(), 1e-6);

    [Fact]
    public void An_equality_gives_way_to_an_inequality() =>
        Assert.Equal(0.5, Solve(OnTheSum((1, 1), (double.NegativeInfinity, 0.5))).Sum(), 1e-3);

    [Fact]
    public void A_row_out_of_reach_takes_the_step_to_its_own_limits() => Assert.Equal([1.0, 1.0], Solve(OnTheSum((5, 5))));

    private static double[] Solve(LinearConstraints limits)
    {
        var projection = new Projection(limits);
        var step = new double[limits.Size];
        projection.ReadNormals();
        projection.Solve(step);
        return step;
    }

    /// <summary>Limits on the sum of two elements, each between −1 and 1.</summary>
    private static LinearConstraints OnTheSum(params (double Low, double High)[] rows)
    {
        var limits = new LinearConstraints(2, rows.Length);
        limits.Normals.Fill(1);
        foreach (var (i, (low, high)) in rows.Prepend((-1, 1)).Prepend((-1, 1)).Index())
        {
            (limits.Low[i], limits.High[i]) = (low, high);
        }

        return limits;
    }

    /// <summary>Random limits that some point meets: equalities, one-sided rows and two-sided ones, in any unit.</summary>
    private static LinearConstraints AroundSomePoint(int size, int rows, Rng random)
    {
        var limits = new LinearConstraints(size, rows);
        var point = new double[size];
        for (var i = 0; i < size; i++)
        {
            limits.Low[i] = random.Chance(0.3) ? 0 : -random.NextDouble();
            limits.High[i] = limits.Low[i] + 1;
            point[i] = random.NextDouble(limits.Low[i], limits.High[i]);
        }

        for (var row = 0; row < rows; row++)
        {
            var unit = Math.Pow(10, random.Next(13) - 6);
            random.FillGaussian(limits.Normal(row));
            Linear.Scale(limits.Normal(row), unit);
            var value = Linear.Dot(limits.Normal(row), point);
            var isEquality = row < size / 2 && random.Chance(0.5);
            limits.High[size + row] = isEquality ? value : value + (0.1 * unit * random.NextDouble());
            limits.Low[size + row] = isEquality ? value : random.Chance(0.5) ? double.NegativeInfinity : value - (0.1 * unit);
        }

        return limits;
    }
}
