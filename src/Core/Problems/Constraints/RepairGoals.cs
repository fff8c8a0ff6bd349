using System.Runtime.CompilerServices;
using OptCluster.Model;

namespace OptCluster.Problems.Constraints;

/// <summary>Where a repair wants the value of each constraint that it holds, and how far a point is from that.</summary>
internal sealed class RepairGoals(Constraint[] rows)
{
    // An equality is closed once its gap is within these shares of its typical size, of its sides, and of its tolerance.
    private const double ClosedShareOfSize = 1e-14;
    private const double ClosedShareOfSides = 1e-13;
    private const double ClosedShareOfTolerance = 1e-5;

    // Rounding may leave an equality open, but never an inequality missed. So any such miss adds this to the error, which is
    // far more than rounding does, and its amount counts for more too.
    private const double ErrorOfAnyMiss = 1e-10;
    private const double WeightOfMiss = 100;

    private readonly double[] sizes = Array.ConvertAll(rows, row => row.Size > 0 ? row.Size : 1);
    private readonly double[] reaches = Array.ConvertAll(rows, ReachOf);

    public int Count => rows.Length;

    public static bool IsOnlyRounding(double error) => error < 100 * ErrorOfAnyMiss;

    public static bool IsNegligible(double error) => error < ErrorOfAnyMiss / 100;

    /// <summary>Zero where no repair is needed, and NaN where a formula fails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ErrorOf(ReadOnlySpan<double> values)
    {
        var error = 0.0;
        var missesAny = false;
        for (var row = 0; row < rows.Length; row++)
        {
            if (!double.IsFinite(values[row]))
            {
                return double.NaN;
            }

            var excess = (rows[row].IsEquality ? Math.Abs(values[row]) : values[row]) - reaches[row];
            if (excess > 0)
            {
                var isClosing = rows[row].Gap is not null;
                error += (isClosing ? 1 : WeightOfMiss) * excess / sizes[row];
                missesAny |= !isClosing;
            }
        }

        return missesAny ? error + ErrorOfAnyMiss : error;
    }

    /// <summary>Whether the search would count all the rows as met.</summary>
    public bool AreTolerated(ReadOnlySpan<double> values)
    {
        for (var row = 0; row < rows.Length; row++)
        {
            if (!(rows[row].Excess(values[row]) <= 0))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a row is an equality that is tolerated at this value, but should be closed further.</summary>
    public bool IsOpen(int row, double value) =>
        rows[row].Gap is not null && Math.Abs(value) > reaches[row] && rows[row].Excess(value) <= 0;

    /// <summary>Whether a row allows a range of values, rather than one.</summary>
    public bool HasEdge(int row) => !rows[row].IsEquality || rows[row].Aim > 0;

    /// <summary>The values to aim for, keeping so far inside the edges.</summary>
    public (double Low, double High) RangeOf(int row, double inset)
    {
        if (!rows[row].IsEquality)
        {
            return (double.NegativeInfinity, -inset);
        }

        var width = Math.Max(0, rows[row].Aim - inset);
        return (-width, width);
    }

    private static double ReachOf(Constraint row) => row switch
    {
        { IsEquality: false } => 0,
        { Gap: { } gap } => gap + ClosedWithin(row),
        _ => row.Tolerance,
    };

    private static double ClosedWithin(Constraint equality) => Math.Min(
        Math.Min(ClosedShareOfSize * equality.Size, ClosedShareOfSides * equality.SideSize),
        ClosedShareOfTolerance * equality.Tolerance);
}
