namespace OptCluster.Numerics;

/// <summary>
/// Minimises g·d + ½ dᵀBd under linear constraints, for a positive definite B, by the dual method of Goldfarb and
/// Idnani (1983). Starting at the unconstrained minimum, it adds the most violated limit to the active set, and drops
/// any active limit whose multiplier would turn negative.
/// </summary>
internal sealed class QuadraticProgram(int size)
{
    /// <summary>
    /// A normal depends on the active normals if at most this share of its squared length lies outside their span.
    /// </summary>
    private const double DependenceTolerance = 1e-22;

    /// <summary>A violation up to this share of the step's largest element is taken for rounding error.</summary>
    private const double ViolationTolerance = 1e-13;

    private const int MostAdditionsPerLimit = 4;

    // The rows of the basis are conjugate in B, and the first activeCount of them span the active normals.
    // Each row of the triangle holds one active normal's coordinates in the basis.
    private readonly double[] basis = new double[size * size];
    private readonly double[] triangle = new double[size * size];
    private readonly double[] coordinates = new double[size];
    private readonly double[] primalDirection = new double[size];
    private readonly double[] dualDirection = new double[size];
    private readonly double[] activeMultipliers = new double[size];
    private readonly Side[] active = new Side[size];
    private int activeCount;

    /// <summary>
    /// False if B is not positive definite or the limits conflict. A row's multiplier is positive at its upper limit.
    /// </summary>
    public bool Solve(
        double[] hessian,
        ReadOnlySpan<double> gradient,
        LinearConstraints limits,
        Span<double> step,
        Span<double> multipliers)
    {
        if (!InvertCholeskyFactor(hessian))
        {
            return false;
        }

        for (var k = 0; k < size; k++)
        {
            coordinates[k] = -Linear.Dot(basis.Row(k, size), gradient);
        }

        Linear.Combine(coordinates, basis, size, step);
        activeCount = 0;
        for (var additions = 0; MostViolated(limits, step) is { } side; additions++)
        {
            if (additions > MostAdditionsPerLimit * limits.Low.Length || !Enforce(side, limits, step))
            {
                return false;
            }
        }

        ReadActiveSet(limits, step, multipliers);
        return double.IsFinite(Linear.Norm(step));
    }

    private bool InvertCholeskyFactor(double[] hessian)
    {
        Linear.SetIdentity(basis, size);
        for (var i = 0; i < size; i++)
        {
            var factor = triangle.Row(i, size);
            var inverse = basis.Row(i, size)[..(i + 1)];
            for (var k = 0; k < i; k++)
            {
                var remainder = hessian[(i * size) + k] - Linear.Dot(factor[..k], triangle.Row(k, size));
                factor[k] = remainder / triangle[(k * size) + k];
            }

            factor[i] = Math.Sqrt(hessian[(i * size) + i] - Linear.Dot(factor[..i], factor));
            if (!(factor[i] > 0 && double.IsFinite(factor[i])))
            {
                return false;
            }

            Linear.Combine(factor[..i], basis, size, inverse[..i]);
            inverse[i] = -1;
            Linear.Scale(inverse, -1 / factor[i]);
        }

        return true;
    }

    private Side? MostViolated(LinearConstraints limits, ReadOnlySpan<double> step)
    {
        Side? worst = null;
        var farthest = ViolationTolerance * Linear.Largest(step);
        for (var limit = 0; limit < limits.Low.Length; limit++)
        {
            var value = limits.ValueOf(limit, step);
            var excess = Math.Max(limits.Low[limit] - value, value - limits.High[limit]);
            var distance = excess > 0 && limit >= size ? excess / Linear.Norm(limits.Normal(limit - size)) : excess;
            if (distance > farthest && !IsActive(limit))
            {
                worst = new Side(limit, Inward: value < limits.Low[limit] ? 1 : -1);
                farthest = distance;
            }
        }

        return worst;
    }

    private bool IsActive(int limit) =>
        active.AsSpan(0, activeCount).ContainsAny(new Side(limit, 1), new Side(limit, -1));

    /// <summary>
    /// Moves the step until it meets a violated limit, and makes that limit active. False if it cannot be met.
    /// </summary>
    private bool Enforce(Side side, LinearConstraints limits, Span<double> step)
    {
        var multiplier = 0.0;
        while (true)
        {
            var rate = FindDirections(side, limits);
            var shortfall = side.Inward * (side.BoundIn(limits) - limits.ValueOf(side.Limit, step));
            var fullLength = rate > 0 ? shortfall / rate : double.PositiveInfinity;
            var (blocking, partialLength) = FirstBlocking();
            var length = Math.Min(fullLength, partialLength);
            if (!double.IsFinite(length))
            {
                return false;
            }

            Linear.AddScaled(step, primalDirection, rate > 0 ? length : 0);
            Linear.AddScaled(activeMultipliers.AsSpan(0, activeCount), dualDirection, -length);
            multiplier += length;
            if (fullLength <= partialLength)
            {
                Add(side, multiplier);
                return true;
            }

            Drop(blocking);
        }
    }

    /// <summary>
    /// Splits a limit's normal into a combination of the active normals (the dual direction) and a direction that keeps
    /// the active limits met (the primal direction). Returns the rate at which the primal direction approaches the
    /// limit, or zero if the normal depends on the active normals.
    /// </summary>
    private double FindDirections(Side side, LinearConstraints limits)
    {
        for (var k = 0; k < size; k++)
        {
            coordinates[k] = side.Inward * limits.ValueOf(side.Limit, basis.Row(k, size));
        }

        coordinates.CopyTo(dualDirection, 0);
        for (var k = activeCount - 1; k >= 0; k--)
        {
            dualDirection[k] /= triangle[(k * size) + k];
            Linear.AddScaled(dualDirection.AsSpan(0, k), triangle.Row(k, size), -dualDirection[k]);
        }

        var free = coordinates.AsSpan(activeCount);
        Linear.Combine(free, basis.AsSpan(activeCount * size), size, primalDirection);
        var rate = Linear.Dot(free, free);
        return rate > DependenceTolerance * Linear.Dot(coordinates, coordinates) ? rate : 0;
    }

    /// <summary>The active limit whose multiplier first falls to zero, and the step length at which it does.</summary>
    private (int Position, double Length) FirstBlocking()
    {
        var position = -1;
        var length = double.PositiveInfinity;
        for (var k = 0; k < activeCount; k++)
        {
            if (dualDirection[k] > 0 && activeMultipliers[k] / dualDirection[k] < length)
            {
                position = k;
                length = activeMultipliers[k] / dualDirection[k];
            }
        }

        return (position, length);
    }

    private void Add(Side side, double multiplier)
    {
        for (var k = size - 2; k >= activeCount; k--)
        {
            Rotate(coordinates, k);
        }

        coordinates.CopyTo(triangle.Row(activeCount, size));
        active[activeCount] = side;
        activeMultipliers[activeCount] = multiplier;
        activeCount++;
    }

    private void Drop(int position)
    {
        activeCount--;
        for (var k = position; k < activeCount; k++)
        {
            active[k] = active[k + 1];
            activeMultipliers[k] = activeMultipliers[k + 1];
            triangle.Row(k + 1, size).CopyTo(triangle.Row(k, size));
            var (cos, sin) = Rotate(triangle.Row(k, size), k);
            for (var later = k + 2; later <= activeCount; later++)
            {
                var row = triangle.Row(later, size);
                (row[k], row[k + 1]) = ((cos * row[k]) + (sin * row[k + 1]), (cos * row[k + 1]) - (sin * row[k]));
            }
        }
    }

    /// <summary>
    /// A Givens rotation of two neighbouring rows of the basis, which makes the second of a normal's two
    /// coordinates on them zero.
    /// </summary>
    private (double Cos, double Sin) Rotate(Span<double> normal, int first)
    {
        var radius = Linear.Norm(normal.Slice(first, 2));
        if (normal[first + 1] == 0 || radius == 0)
        {
            return (1, 0);
        }

        var (cos, sin) = (normal[first] / radius, normal[first + 1] / radius);
        normal[first] = radius;
        normal[first + 1] = 0;
        Linear.Rotate(basis.Row(first, size), basis.Row(first + 1, size), cos, sin);
        return (cos, sin);
    }

    private void ReadActiveSet(LinearConstraints limits, Span<double> step, Span<double> multipliers)
    {
        multipliers.Clear();
        for (var k = 0; k < activeCount; k++)
        {
            if (active[k].Limit < size)
            {
                step[active[k].Limit] = active[k].BoundIn(limits);
            }
            else
            {
                multipliers[active[k].Limit - size] = -active[k].Inward * activeMultipliers[k];
            }
        }
    }

    /// <summary>One side of a limit: <paramref name="Inward"/> is 1 for the lower and −1 for the upper.</summary>
    private readonly record struct Side(int Limit, int Inward)
    {
        public double BoundIn(LinearConstraints limits) => Inward > 0 ? limits.Low[Limit] : limits.High[Limit];
    }
}
