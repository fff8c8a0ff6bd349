using System.Numerics;
using System.Runtime.CompilerServices;

namespace OptCluster.Numerics;

/// <summary>
/// Finds the shortest step that meets linear limits, by Newton's method on the rows' multipliers. The limits on single elements
/// cost next to nothing, so with few rows it is far quicker than <see cref="QuadraticProgram"/>.
/// </summary>
/// <remarks>
/// Each row yields a little, like a stiff spring. So rows may repeat or contradict each other, and the step then comes as near
/// as it can. A caller that needs the last digits solves again from where the step has led.
/// </remarks>
internal sealed class Projection(LinearConstraints limits)
{
    // An equality yields far more than an inequality, so it is the one that gives way in a conflict.
    private const double EqualityGive = 1e-8;
    private const double InequalityGive = 1e-12;
    private const double Accuracy = 1e-9;
    private const double LargestMultiplier = 1e10;
    private const int MostLengthsTried = 60;

    private readonly int size = limits.Size;
    private readonly int rows = limits.Rows;

    // The limits' normals at length one, and what each was multiplied by: zero for one that is all zeros, or not finite.
    private readonly double[] normals = new double[limits.Rows * limits.Size];
    private readonly double[] scales = new double[limits.Rows];
    private readonly double[] multipliers = new double[limits.Rows];
    private readonly double[] aims = new double[limits.Rows];
    private readonly double[] misses = new double[limits.Rows];
    private readonly double[] direction = new double[limits.Rows];
    private readonly double[] gram = new double[limits.Rows * limits.Rows];
    private readonly Cholesky system = new(limits.Rows);
    private readonly List<int> active = new(limits.Rows);
    private readonly double[] force = new double[limits.Size];
    private readonly double[] forceChange = new double[limits.Size];
    private readonly double[] taken = new double[limits.Size];
    private readonly double[] scratch = new double[limits.Size];

    // An element's mobility, or zero where its own limit holds it.
    private readonly double[] freedom = new double[limits.Size];

    /// <summary>How readily each element moves. A step's length is the sum of its squares, each divided by this.</summary>
    public double[] Mobility { get; } = [.. Enumerable.Repeat(1.0, limits.Size)];

    /// <summary>Must be called whenever the limits' normals have changed.</summary>
    public void ReadNormals()
    {
        Array.Clear(normals);
        for (var row = 0; row < rows; row++)
        {
            var scale = 1 / Linear.Norm(limits.Normal(row));
            scales[row] = double.IsNormal(scale) ? scale : 0;
            if (scales[row] > 0)
            {
                Linear.AddScaled(normals.Row(row, size), limits.Normal(row), scale);
            }
        }
    }

    /// <summary>
    /// Writes the step, and returns how many linear systems that took. It stops short at about the most allowed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Solve(Span<double> step, int mostSystems = int.MaxValue)
    {
        Array.Clear(multipliers);
        Array.Clear(force);
        Array.Clear(taken);
        Mobility.CopyTo(freedom, 0);
        var firstMiss = Measure();
        var miss = firstMiss;
        var systems = 0;
        for (var round = 0; round < 20 + (2 * rows) && systems < mostSystems && miss > Accuracy * firstMiss; round++)
        {
            systems += FindDirection();
            if (!Advance() || Linear.Largest(multipliers) > LargestMultiplier * firstMiss)
            {
                break;
            }

            miss = Measure();
        }

        taken.CopyTo(step);
        return systems;
    }

    private bool IsEquality(int row) => limits.Low[size + row] == limits.High[size + row];

    private double GiveOf(int row) => IsEquality(row) ? EqualityGive : InequalityGive;

    /// <summary>Lists the rows in play at the step taken so far, and returns their largest miss.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Measure()
    {
        active.Clear();
        var largest = 0.0;
        for (var row = 0; row < rows; row++)
        {
            misses[row] = Linear.Dot(taken, normals.Row(row, size));
            var low = limits.Low[size + row] * scales[row];
            var high = limits.High[size + row] * scales[row];
            var isAbove = multipliers[row] > 0 || (multipliers[row] == 0 && misses[row] > high);
            var isBelow = multipliers[row] < 0 || (multipliers[row] == 0 && misses[row] < low);
            if (scales[row] > 0 && (isAbove || isBelow || IsEquality(row)))
            {
                aims[row] = isAbove ? high : low;
                misses[row] -= aims[row] + (GiveOf(row) * multipliers[row]);
                largest = Math.Max(largest, Math.Abs(misses[row]));
                active.Add(row);
            }
        }

        return largest;
    }

    /// <summary>
    /// Newton's direction, without the inequalities that it would have pull instead of push. Returns how many systems
    /// it solved.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindDirection()
    {
        for (var i = 0; i < active.Count; i++)
        {
            Linear.Multiply(normals.Row(active[i], size), freedom, scratch);
            for (var k = 0; k <= i; k++)
            {
                gram[(active[i] * rows) + active[k]] = Linear.Dot(scratch, normals.Row(active[k], size));
            }
        }

        var systems = 0;
        int before;
        do
        {
            before = active.Count;
            for (var i = 0; i < before; i++)
            {
                var line = system.Row(i);
                for (var k = 0; k <= i; k++)
                {
                    line[k] = gram[(active[i] * rows) + active[k]];
                }

                line[i] += GiveOf(active[i]);
                system.Side[i] = misses[active[i]];
            }

            system.Solve(before, leastPivot: InequalityGive);
            systems++;
            Array.Clear(direction);
            for (var i = before - 1; i >= 0; i--)
            {
                var row = active[i];
                if (multipliers[row] == 0 && !IsEquality(row) && system.Side[i] * misses[row] < 0)
                {
                    active.RemoveAt(i);
                }
                else
                {
                    direction[row] = system.Side[i];
                }
            }
        }
        while (active.Count < before);

        return systems;
    }

    /// <summary>Moves the multipliers along the direction. That of an inequality stops at zero. False if none can move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Advance()
    {
        var longest = double.PositiveInfinity;
        var blocking = -1;
        var (rise, pull, stiffness) = (0.0, 0.0, 0.0);
        foreach (var row in active)
        {
            rise += direction[row] * misses[row];
            pull += direction[row] * (aims[row] + (GiveOf(row) * multipliers[row]));
            stiffness += GiveOf(row) * direction[row] * direction[row];
            var toZero = -multipliers[row] / direction[row];
            if (!IsEquality(row) && toZero > 0 && toZero < longest)
            {
                (longest, blocking) = (toZero, row);
            }
        }

        if (!(rise > 0 && double.IsFinite(rise)))
        {
            return false;
        }

        Linear.Combine(direction, normals, size, forceChange);
        var length = BestLength(rise, pull, stiffness, longest);
        Linear.AddScaled(multipliers, direction, length);
        Linear.AddScaled(force, forceChange, length);
        if (length == longest)
        {
            multipliers[blocking] = 0;
        }

        return true;
    }

    /// <summary>Where the dual function stops rising. Its slope along the direction is a falling line with kinks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double BestLength(double firstSlope, double pull, double stiffness, double longest)
    {
        var (tooShort, tooLong) = (0.0, double.PositiveInfinity);
        var length = Math.Min(1, longest);
        for (var tries = 1; ; tries++)
        {
            Take(length);
            var slope = Linear.Dot(forceChange, taken) - pull - (length * stiffness);
            if (Math.Abs(slope) <= 0.01 * firstSlope || (slope > 0 && length == longest) || tries == MostLengthsTried)
            {
                return length;
            }

            Linear.Multiply(forceChange, freedom, scratch);
            var fall = stiffness + Linear.Dot(scratch, forceChange);
            (tooShort, tooLong) = slope > 0 ? (length, tooLong) : (tooShort, length);
            var next = Math.Min(length + (slope / fall), longest);
            length = next > tooShort && next < tooLong ? next
                : tooShort == 0 ? tooLong / 16
                : Math.Min(Math.Min(Math.Sqrt(tooShort * tooLong), 16 * tooShort), longest);
        }
    }

    /// <summary>Writes the step that the multipliers would ask for after a move of this length, within its limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(double length)
    {
        var i = 0;
        for (; i <= size - Vector<double>.Count; i += Vector<double>.Count)
        {
            var mobility = new Vector<double>(Mobility, i);
            var wanted = -mobility * (new Vector<double>(force, i) + (length * new Vector<double>(forceChange, i)));
            var allowed = Vector.Min(Vector.Max(wanted, new Vector<double>(limits.Low, i)), new Vector<double>(limits.High, i));
            allowed.CopyTo(taken, i);
            (mobility & Vector.Equals<double>(allowed, wanted)).CopyTo(freedom, i);
        }

        for (; i < size; i++)
        {
            var wanted = -Mobility[i] * (force[i] + (length * forceChange[i]));
            taken[i] = Math.Min(Math.Max(wanted, limits.Low[i]), limits.High[i]);
            freedom[i] = taken[i] == wanted ? Mobility[i] : 0;
        }
    }
}
