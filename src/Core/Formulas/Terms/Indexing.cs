using System.Globalization;

namespace OptCluster.Formulas.Terms;

/// <summary>One comma-separated item in square brackets: an index, or the given parts of <c>start:stop:step</c>.</summary>
internal sealed record Subscript(Term? Index, Term? Start = null, Term? Stop = null, Term? Step = null)
{
    public static Subscript All { get; } = new(Index: null);

    /// <summary>Whether it is <c>None</c>, which adds an axis of length 1.</summary>
    public bool IsNewAxis => Index is Nothing;

    /// <summary>Whether it picks several rows or columns, and not just one.</summary>
    public bool KeepsAxis => Index is null or { Shape.Rank: > 0 };
}

/// <summary>Builds the terms for indices and slices, as NumPy reads them.</summary>
internal static class Indexing
{
    private const string ChoiceFailure = "a choice is out of range";

    private static readonly Operation Position = new(Lanewise.Position);

    /// <summary>The option that a choice variable picks.</summary>
    public static Term Choose(Constant options, Term pick) => LookUp(options, pick, ChoiceFailure);

    /// <summary>Whether a term has an index that the user computes, and that may therefore be out of range.</summary>
    public static bool CanFail(Term term) => term is Lookup { Positions: not Constant, Failure: not ChoiceFailure };

    /// <summary>
    /// Indexes or slices a term. <paramref name="written"/> is the user's text, which the message of a
    /// failed evaluation quotes.
    /// </summary>
    public static Term Select(Term source, IReadOnlyList<Subscript> subscripts, string written)
    {
        if (source is Text text)
        {
            return text.Picking(Select(text.Pick, subscripts, written));
        }

        var shape = Arithmetic.Numeric(source).Shape;
        if (subscripts.Any(subscript => subscript.IsNewAxis))
        {
            return SelectWithNewAxis(source, subscripts, written);
        }

        if (subscripts.Count > shape.Rank)
        {
            var allowed = shape.Rank switch
            {
                0 => "no index",
                1 => "one index",
                _ => "two indices",
            };
            throw new FormulaException($"This is {shape}, so it takes {allowed}.");
        }

        var failure = $"an index in '{written}' is out of range, or not a whole number";
        if (shape.Rank == 2)
        {
            return Cells(source, subscripts[0], subscripts.ElementAtOrDefault(1) ?? Subscript.All, failure);
        }

        if (subscripts[0].Index is not null)
        {
            return LookUp(source, Positions(subscripts[0], shape.Length), failure);
        }

        var (start, count, step) = Range(subscripts[0], shape.Length);
        return Layout.Strided(source, Shape.Array(count), start, step);
    }

    /// <summary><c>x[:, None]</c> is a column, and <c>x[None, :]</c> a row.</summary>
    private static Term SelectWithNewAxis(Term source, IReadOnlyList<Subscript> subscripts, string written)
    {
        Subscript[] others = [.. subscripts.Where(subscript => !subscript.IsNewAxis)];
        var selected = others.Length == 0 ? source : Select(source, others, written);
        var isColumn = subscripts.TakeWhile(subscript => !subscript.IsNewAxis).Any(subscript => subscript.KeepsAxis);
        var shape = (selected.Shape.Rank + subscripts.Count - others.Length) switch
        {
            1 => Shape.Array(1),
            2 => isColumn ? Shape.Matrix(selected.Length, 1) : Shape.Matrix(1, selected.Length),
            _ => throw TooManyAxes(),
        };
        return Layout.Reshape(selected, shape);
    }

    private static Term Cells(Term matrix, Subscript row, Subscript column, string failure)
    {
        var (_, height, width) = matrix.Shape;
        if (row.Index is null && column.Index is null)
        {
            var (down, across) = (Range(row, height), Range(column, width));

            // A step that is never taken may be so long that it would overflow.
            var rowStep = down.Count > 1 ? down.Step * width : 0;
            var spacing = new Spacing((down.Start * width) + across.Start, rowStep, across.Step);
            return Layout.Block(matrix, Shape.Matrix(down.Count, across.Count), spacing);
        }

        var (rows, columns) = (Positions(row, height), Positions(column, width));
        var rowStarts = Arithmetic.Apply(Operation.Multiply, rows, new Constant(width));

        // Two arrays of indices go in pairs, but an array and a slice give every combination.
        if (row.KeepsAxis && column.KeepsAxis && (row.Index is null || column.Index is null))
        {
            rowStarts = rows.Shape.Rank == 1 && columns.Shape.Rank == 1
                ? Layout.Reshape(rowStarts, Shape.Matrix(rows.Length, 1))
                : throw TooManyAxes();
        }

        return LookUp(matrix, Layout.Broadcast(Operation.Add, rowStarts, columns), failure);
    }

    private static FormulaException TooManyAxes() =>
        new("This would have three axes or more, but a formula has only numbers, arrays and matrices.");

    private static Term Positions(Subscript subscript, int length)
    {
        if (subscript.Index is not { } index)
        {
            var (start, count, step) = Range(subscript, length);
            return new Constant([.. Enumerable.Range(0, count).Select(i => (double)(start + (i * step)))]);
        }

        // NumPy reads an array of tests as a mask, so it must not be taken for the indices 0 and 1.
        if (index is { IsTest: true, Shape.Rank: > 0 })
        {
            return PositionsInMask(index, length);
        }

        var positions = Arithmetic.Apply(Position, index, new Constant(length));
        if (positions is Constant known && index is Constant given)
        {
            var wrong = Array.FindIndex(known.Values, double.IsNaN);
            if (wrong >= 0)
            {
                throw new FormulaException(string.Create(
                    CultureInfo.InvariantCulture,
                    $"An index into {length} elements must be a whole number from 0 to {length - 1}, "
                    + $"or from -{length} to -1, but is {given[wrong]}."));
            }
        }

        return positions;
    }

    private static Constant PositionsInMask(Term mask, int length)
    {
        if (mask is not Constant { Shape.Rank: 1 } known)
        {
            throw new FormulaException(
                "Only a fixed array of tests can pick elements, because every array has a fixed length. "
                + "Write where(test, x, 0) instead of x[test].");
        }

        return known.Length == length
            ? new Constant([.. Enumerable.Range(0, length).Where(i => known[i] != 0).Select(i => (double)i)])
            : throw new FormulaException($"To pick among {length} elements takes as many tests, but here are {known.Length}.");
    }

    private static Term LookUp(Term source, Term positions, string failure) => (source, positions) switch
    {
        (_, Constant { Length: <= 1 } known) => Layout.Strided(source, known.Shape, (int)known.Values.FirstOrDefault(), 1),
        (Constant table, Constant known) =>
            new Constant(known.Shape, [.. known.Values.Select(position => table.Values[(int)position])])
            {
                IsReal = !table.IsWhole,
            },
        (_, Constant known) when EvenStep(known.Values) is { } step => Layout.Strided(source, known.Shape, (int)known[0], step),
        _ => new Lookup(source, positions, failure) { IsTest = source is InputTerm { IsTest: true } },
    };

    /// <summary>The step between positions that are evenly spaced, as a row's or a column's are. These need no copy.</summary>
    private static int? EvenStep(double[] positions)
    {
        var step = positions[1] - positions[0];
        return Enumerable.Range(1, positions.Length - 1).All(i => positions[i] - positions[i - 1] == step) ? (int)step : null;
    }

    private static (int Start, int Count, int Step) Range(Subscript slice, int length)
    {
        var step = SlicePart(slice.Step, length) ?? 1;
        if (step == 0)
        {
            throw new FormulaException("A slice's step cannot be zero.");
        }

        var (least, most) = step > 0 ? (0, length) : (-1, length - 1);
        var start = Bound(slice.Start) ?? (step > 0 ? least : most);
        var stop = Bound(slice.Stop) ?? (step > 0 ? most : least);
        var count = Math.Max(0, (stop - start + step - Math.Sign(step)) / step);
        return (start, count, step);

        int? Bound(Term? term)
        {
            if (SlicePart(term, length) is not { } bound)
            {
                return null;
            }

            var position = bound < 0 ? bound + length : bound;
            return Math.Clamp(position, least, most);
        }
    }

    private static int? SlicePart(Term? term, int length) => term switch
    {
        null => null,
        Constant { Shape.Rank: 0, Values: [var value] } when double.IsInteger(value) =>
            (int)Math.Clamp(value, -length - 1, length + 1),
        _ => throw new FormulaException(
            "A slice needs fixed whole numbers. For the first k elements of x, write where(range(len(x)) < k, x, 0)."),
    };
}
