using System.Numerics;
using System.Runtime.CompilerServices;
using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Evaluation;

internal sealed class GridStep(Operand source, Shape shape, Spacing spacing, int target) : Step
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(Workspace workspace)
    {
        for (var row = 0; row < shape.Rows; row++)
        {
            var results = workspace.Slots.Slice(target + (row * shape.Columns), shape.Columns);
            for (var column = 0; column < results.Length; column++)
            {
                results[column] = workspace.Read(source, spacing.PlaceOf(row, column));
            }
        }
    }
}

internal sealed class RowReductionStep(Operation operation, double seed, Operand rows, int width, int count, int target) : Step
{
    private readonly bool isSum = operation == Operation.Add;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(Workspace workspace)
    {
        for (var row = 0; row < count; row++)
        {
            var total = Vector.Create(seed);
            for (var i = row * width; i < (row + 1) * width; i++)
            {
                total = isSum ? total + workspace.Read(rows, i) : operation.Apply(total, workspace.Read(rows, i));
            }

            workspace.Slots[target + row] = total;
        }
    }
}

internal sealed class RunningSumStep(Operand rows, int width, int target) : Step
{
    public override void Run(Workspace workspace)
    {
        for (var first = 0; first < rows.Length; first += width)
        {
            var total = Vector<double>.Zero;
            for (var i = first; i < first + width; i++)
            {
                total += workspace.Read(rows, i);
                workspace.Slots[target + i] = total;
            }
        }
    }
}

internal sealed class IndexOfLeastStep(Operand rows, int width, int target) : Step
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(Workspace workspace)
    {
        for (var first = 0; first < rows.Length; first += width)
        {
            var least = workspace.Read(rows, first);
            var index = Vector<double>.Zero;
            for (var i = 1; i < width; i++)
            {
                var next = workspace.Read(rows, first + i);
                var wins = Vector.AndNot(Vector.LessThan<double>(next, least) | Vector.IsNaN(next), Vector.IsNaN(least));
                least = Vector.ConditionalSelect(wins, next, least);
                index = Vector.ConditionalSelect(wins, Vector.Create((double)i), index);
            }

            workspace.Slots[target + (first / width)] = index;
        }
    }
}

/// <summary>
/// Sorts by Batcher's merge exchange. Which elements it compares does not depend on their values, so all lanes are sorted
/// at once, without a branch.
/// </summary>
internal sealed class SortStep(Operand rows, int width, int target) : Step
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(Workspace workspace)
    {
        var results = workspace.Slots.Slice(target, rows.Length);
        for (var i = 0; i < results.Length; i++)
        {
            results[i] = workspace.Read(rows, i);
        }

        for (var first = 0; first < results.Length; first += width)
        {
            Sort(results.Slice(first, width));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sort(Span<Vector<double>> row)
    {
        var half = (int)BitOperations.RoundUpToPowerOf2((uint)row.Length) / 2;
        for (var run = half; run > 0; run /= 2)
        {
            Exchange(row, first: 0, run, distance: run);
            for (var reach = half; reach > run; reach /= 2)
            {
                Exchange(row, first: run, run, distance: reach - run);
            }
        }
    }

    /// <summary>In every other run of elements, puts each in order with the one that lies a distance further on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Exchange(Span<Vector<double>> row, int first, int run, int distance)
    {
        var end = row.Length - distance;
        for (var start = first; start < end; start += 2 * run)
        {
            var stop = Math.Min(start + run, end);
            for (var i = start; i < stop; i++)
            {
                var earlier = row[i];
                var later = row[i + distance];
                var swaps = Vector.LessThan<double>(later, earlier) | Vector.IsNaN(earlier);
                row[i] = Vector.ConditionalSelect(swaps, later, earlier);
                row[i + distance] = Vector.ConditionalSelect(swaps, earlier, later);
            }
        }
    }
}
