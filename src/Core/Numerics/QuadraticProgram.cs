namespace OptCluster.Numerics;

/// <summary>
/// Minimises g·d + ½ dᵀBd under linear constraints, for a positive definite B, by the dual method of Goldfarb and Idnani (1983).
/// From the free minimum it adds the most violated limit to the active set, dropping any whose multiplier would turn negative.
/// </summary>
internal sealed class QuadraticProgram(int size)
{
    private const double Dependence = 1e-22;
    private const double Rounding = 1e-13;

    // The rows of the frame are conjugate in B. The first few span the active normals, whose coordinates are the triangle's rows.
    private readonly double[] frame = new double[size * size];
    private readonly double[] triangle = new double[size * size];
    private readonly double[] coordinates = new double[size];
    private readonly double[] direction = new double[size];
    private readonly double[] exchange = new double[size];
    private readonly double[] prices = new double[size];
    private readonly Side[] active = new Side[size];
    private int count;

    /// <summary>False if B is not positive definite or the limits conflict. A row's multiplier is positive at its upper limit.</summary>
    public bool Solve(double[] hessian, ReadOnlySpan<double> gradient, LinearConstraints limits, Span<double> step, Span<double> multipliers)
    {
        if (!InvertCholeskyFactor(hessian))
        {
            return false;
        }

        for (var k = 0; k < size; k++)
        {
            coordinates[k] = -Linear.Dot(frame.Row(k, size), gradient);
        }

        Linear.Combine(coordinates, frame, size, step);
        count = 0;
        for (var additions = 0; MostViolated(limits, step) is { } side; additions++)
        {
            if (additions > 4 * limits.Low.Length || !Enforce(side, limits, step))
            {
                return false;
            }
        }

        ReadActiveSet(limits, step, multipliers);
        return double.IsFinite(Linear.Norm(step));
    }

    private bool InvertCholeskyFactor(double[] hessian)
    {
        Linear.SetIdentity(frame, size);
        for (var i = 0; i < size; i++)
        {
            var factor = triangle.Row(i, size);
            var inverse = frame.Row(i, size)[..(i + 1)];
            for (var k = 0; k < i; k++)
            {
                factor[k] = (hessian[(i * size) + k] - Linear.Dot(factor[..k], triangle.Row(k, size))) / triangle[(k * size) + k];
            }

            factor[i] = Math.Sqrt(hessian[(i * size) + i] - Linear.Dot(factor[..i], factor));
            if (!(factor[i] > 0 && double.IsFinite(factor[i])))
            {
                return false;
            }

            Linear.Combine(factor[..i], frame, size, inverse[..i]);
            inverse[i] = -1;
            Linear.Scale(inverse, -1 / factor[i]);
        }

        return true;
    }

    private Side? MostViolated(LinearConstraints limits, ReadOnlySpan<double> step)
    {
        Side? worst = null;
        var farthest = Rounding * Linear.Largest(step);
        for (var limit = 0; limit < limits.Low.Length; limit++)
        {
            var value = limits.ValueOf(limit, step);
            var excess = Math.Max(limits.Low[limit] - value, value - limits.High[limit]);
            var distance = excess > 0 && limit >= size ? excess / Linear.Norm(limits.Normal(limit - size)) : excess;
            if (distance > farthest && !IsActive(limit))
            {
                (worst, farthest) = (new Side(limit, value < limits.Low[limit] ? 1 : -1), distance);
            }
        }

        return worst;
    }

    private bool IsActive(int limit) => active.AsSpan(0, count).ContainsAny(new Side(limit, 1), new Side(limit, -1));

    private bool Enforce(Side side, LinearConstraints limits, Span<double> step)
    {
        var price = 0.0;
        while (true)
        {
            var freedom = Resolve(side, limits);
            var shortfall = side.Inward * (side.BoundIn(limits) - limits.ValueOf(side.Limit, step));
            var toMeet = freedom > 0 ? shortfall / freedom : double.PositiveInfinity;
            var (blocking, toBlock) = FirstToLapse();
            var length = Math.Min(toMeet, toBlock);
            if (!double.IsFinite(length))
            {
                return false;
            }

            Linear.AddScaled(step, direction, freedom > 0 ? length : 0);
            Linear.AddScaled(prices.AsSpan(0, count), exchange, -length);
            price += length;
            if (toMeet <= toBlock)
            {
                Add(side, price);
                return true;
            }

            Drop(blocking);
        }
    }

    /// <summary>Splits a normal into a sum of the active ones and a direction that keeps them. Returns how fast that direction meets it.</summary>
    private double Resolve(Side side, LinearConstraints limits)
    {
        for (var k = 0; k < size; k++)
        {
            coordinates[k] = side.Inward * limits.ValueOf(side.Limit, frame.Row(k, size));
        }

        coordinates.CopyTo(exchange, 0);
        for (var k = count - 1; k >= 0; k--)
        {
            exchange[k] /= triangle[(k * size) + k];
            Linear.AddScaled(exchange.AsSpan(0, k), triangle.Row(k, size), -exchange[k]);
        }

        var free = coordinates.AsSpan(count);
        Linear.Combine(free, frame.AsSpan(count * size), size, direction);
        var freedom = Linear.Dot(free, free);
        return freedom > Dependence * Linear.Dot(coordinates, coordinates) ? freedom : 0;
    }

    private (int Position, double Length) FirstToLapse()
    {
        var (position, length) = (-1, double.PositiveInfinity);
        for (var k = 0; k < count; k++)
        {
            if (exchange[k] > 0 && prices[k] / exchange[k] < length)
            {
                (position, length) = (k, prices[k] / exchange[k]);
            }
        }

        return (position, length);
    }

    private void Add(Side side, double price)
    {
        for (var k = size - 2; k >= count; k--)
        {
            Fold(coordinates, k);
        }

        coordinates.CopyTo(triangle.Row(count, size));
        (active[count], prices[count]) = (side, price);
        count++;
    }

    private void Drop(int position)
    {
        count--;
        for (var k = position; k < count; k++)
        {
            (active[k], prices[k]) = (active[k + 1], prices[k + 1]);
            triangle.Row(k + 1, size).CopyTo(triangle.Row(k, size));
            var (cos, sin) = Fold(triangle.Row(k, size), k);
            for (var later = k + 2; later <= count; later++)
            {
                var row = triangle.Row(later, size);
                (row[k], row[k + 1]) = ((cos * row[k]) + (sin * row[k + 1]), (cos * row[k + 1]) - (sin * row[k]));
            }
        }
    }

    /// <summary>Turns two neighbouring rows of the frame, so that the second of a normal's two coordinates becomes zero.</summary>
    private (double Cos, double Sin) Fold(Span<double> normal, int first)
    {
        var radius = Linear.Norm(normal.Slice(first, 2));
        if (normal[first + 1] == 0 || radius == 0)
        {
            return (1, 0);
        }

        var (cos, sin) = (normal[first] / radius, normal[first + 1] / radius);
        (normal[first], normal[first + 1]) = (radius, 0);
        Linear.Rotate(frame.Row(first, size), frame.Row(first + 1, size), cos, sin);
        return (cos, sin);
    }

    private void ReadActiveSet(LinearConstraints limits, Span<double> step, Span<double> multipliers)
    {
        multipliers.Clear();
        for (var k = 0; k < count; k++)
        {
            if (active[k].Limit < size)
            {
                step[active[k].Limit] = active[k].BoundIn(limits);
            }
            else
            {
                multipliers[active[k].Limit - size] = -active[k].Inward * prices[k];
            }
        }
    }

    /// <summary>One side of a limit: <paramref name="Inward"/> is 1 for the lower and −1 for the upper.</summary>
    private readonly record struct Side(int Limit, int Inward)
    {
        public double BoundIn(LinearConstraints limits) => Inward > 0 ? limits.Low[Limit] : limits.High[Limit];
    }
}
