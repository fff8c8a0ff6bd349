namespace OptCluster.Formulas.Terms;

/// <summary>What stands between two commas in square brackets: an index, or else the parts of <c>start:stop:step</c> that were given.</summary>
internal sealed record Subscript(Term? Index, Term? Start = null, Term? Stop = null, Term? Step = null);

/// <summary>Builds the terms for indices and slices, as NumPy reads them.</summary>
internal static class Indexing
{
    private static readonly Operation Position = new(Lanewise.Position);

    /// <summary>The option that a choice variable picks.</summary>
    public static Term Choose(Constant options, Term pick) => LookUp(options, pick, "a choice is out of range");

    /// <summary><paramref name="written"/> is how the user wrote it, for the message of an evaluation that fails.</summary>
    public static Term Select(Term source, IReadOnlyList<Subscript> subscripts, string written)
    {
        var shape = Arithmetic.Numeric(source).Shape;
        if (subscripts.Count > shape.Rank)
        {
            throw new FormulaException($"This is {shape}, so it takes {(shape.Rank == 0 ? "no index" : shape.Rank == 1 ? "one index" : "two indices")}.");
        }

        var failure = $"an index in '{written}' is out of range, or not a whole number";
        if (shape.Rank == 2)
        {
            return LookUp(source, Cells(shape, subscripts[0], subscripts.ElementAtOrDefault(1) ?? new Subscript(null)), failure);
        }

        if (subscripts[0].Index is not null)
        {
            return LookUp(source, Positions(subscripts[0], shape.Length), failure);
        }

        var (start, count, step) = Range(subscripts[0], shape.Length);
        return Spaced(source, Shape.Array(count), start, step);
    }

    private static Term Cells(Shape matrix, Subscript row, Subscript column)
    {
        var (rows, columns) = (Positions(row, matrix.Rows), Positions(column, matrix.Columns));
        if (rows.Shape.Rank > 0 && columns.Shape.Rank > 0 && (row.Index is null || column.Index is null))
        {
            throw new FormulaException("From a matrix take one element, d[i, j]; a row, d[i]; a column, d[:, j]; or pairs of elements, d[rows, columns].");
        }

        return Arithmetic.Apply(Operation.Add, Arithmetic.Apply(Operation.Multiply, rows, new Constant(matrix.Columns)), columns);
    }

    private static Term Positions(Subscript subscript, int length)
    {
        if (subscript.Index is not { } index)
        {
            var (start, count, step) = Range(subscript, length);
            return new Constant([.. Enumerable.Range(0, count).Select(i => (double)(start + (i * step)))]);
        }

        // NumPy would read this as a mask, so it must not pass for the indices 0 and 1.
        if (index is { IsTest: true, Shape.Rank: > 0 })
        {
            throw new FormulaException("A test cannot pick elements, because every array has a fixed length. Write where(test, x, 0) instead of x[test].");
        }

        var positions = Arithmetic.Apply(Position, index, new Constant(length));
        if (positions is Constant known && index is Constant given && Array.FindIndex(known.Values, double.IsNaN) is >= 0 and var wrong)
        {
            throw new FormulaException(FormattableString.Invariant(
                $"An index into {length} elements must be a whole number from 0 to {length - 1}, or from -{length} to -1, but is {given[wrong]}."));
        }

        return positions;
    }

    private static Term LookUp(Term source, Term positions, string failure) => (source, positions) switch
    {
        (_, Constant { Length: <= 1 } known) => Spaced(source, known.Shape, (int)known.Values.FirstOrDefault(), 1),
        (Constant table, Constant known) => new Constant(known.Shape, [.. known.Values.Select(position => table.Values[(int)position])]),
        _ => new Lookup(source, positions, failure),
    };

    private static Term Spaced(Term source, Shape shape, int start, int step) => source switch
    {
        _ when shape.Length == 0 => new Constant(shape, []),
        Constant constant => new Constant(shape, [.. Enumerable.Range(0, shape.Length).Select(i => constant.Values[start + (i * step)])]),
        Slice slice => new Slice(shape, slice.Source, slice.Start + (start * slice.Step), shape.Length == 1 ? 0 : step * slice.Step),
        _ => new Slice(shape, source, start, shape.Length == 1 ? 0 : step),
    };

    private static (int Start, int Count, int Step) Range(Subscript slice, int length)
    {
        var step = Whole(slice.Step, length) ?? 1;
        if (step == 0)
        {
            throw new FormulaException("A slice's step cannot be zero.");
        }

        var (least, most) = step > 0 ? (0, length) : (-1, length - 1);
        int? Bound(Term? term) => Whole(term, length) is { } bound ? Math.Clamp(bound < 0 ? bound + length : bound, least, most) : null;
        var start = Bound(slice.Start) ?? (step > 0 ? least : most);
        var stop = Bound(slice.Stop) ?? (step > 0 ? most : least);
        return (start, Math.Max(0, (stop - start + step - Math.Sign(step)) / step), step);
    }

    private static int? Whole(Term? term, int length) => term switch
    {
        null => null,
        Constant { Shape.Rank: 0, Values: [var value] } when double.IsInteger(value) => (int)Math.Clamp(value, -length - 1, length + 1),
        _ => throw new FormulaException("A slice needs fixed whole numbers. For the first k elements of x, write where(range(len(x)) < k, x, 0)."),
    };
}
