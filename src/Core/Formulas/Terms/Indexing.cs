using System.Globalization;

namespace OptCluster.Formulas.Terms;

/// <summary>One comma-separated item in square brackets: an index, or the given parts of <c>start:stop:step</c>.</summary>
internal sealed record Subscript(Term? Index, Term? Start = null, Term? Stop = null, Term? Step = null);

/// <summary>Builds the terms for indices and slices, as NumPy reads them.</summary>
internal static class Indexing
{
    private static readonly Operation Position = new(Lanewise.Position);

    /// <summary>The option that a choice variable picks.</summary>
    public static Term Choose(Constant options, Term pick) => LookUp(options, pick, "a choice is out of range");

    /// <summary>
    /// Indexes or slices a term. <paramref name="written"/> is the user's text, which the message of a
    /// failed evaluation quotes.
    /// </summary>
    public static Term Select(Term source, IReadOnlyList<Subscript> subscripts, string written)
    {
        if (source is Text text)
        {
            return new Text(text.Options, Select(text.Pick, subscripts, written));
        }

        var shape = source.Shape;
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
            var column = subscripts.ElementAtOrDefault(1) ?? new Subscript(Index: null);
            return LookUp(source, Cells(shape, subscripts[0], column), failure);
        }

        if (subscripts[0].Index is not null)
        {
            return LookUp(source, Positions(subscripts[0], shape.Length), failure);
        }

        var (start, count, step) = Range(subscripts[0], shape.Length);
        return Strided(source, Shape.Array(count), start, step);
    }

    private static Term Cells(Shape matrix, Subscript row, Subscript column)
    {
        var (rows, columns) = (Positions(row, matrix.Rows), Positions(column, matrix.Columns));
        if (rows.Shape.Rank > 0 && columns.Shape.Rank > 0 && (row.Index is null || column.Index is null))
        {
            throw new FormulaException(
                "From a matrix take one element, d[i, j]; a row, d[i]; a column, d[:, j]; "
                + "or pairs of elements, d[rows, columns].");
        }

        var rowStarts = Arithmetic.Apply(Operation.Multiply, rows, new Constant(matrix.Columns));
        return Arithmetic.Apply(Operation.Add, rowStarts, columns);
    }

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
            throw new FormulaException(
                "A test cannot pick elements, because every array has a fixed length. "
                + "Write where(test, x, 0) instead of x[test].");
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

    private static Term LookUp(Term source, Term positions, string failure) => (source, positions) switch
    {
        (_, Constant { Length: <= 1 } known) => Strided(source, known.Shape, (int)known.Values.FirstOrDefault(), 1),
        (Constant table, Constant known) =>
            new Constant(known.Shape, [.. known.Values.Select(position => table.Values[(int)position])]),
        _ => new Lookup(source, positions, failure),
    };

    private static Term Strided(Term source, Shape shape, int start, int step)
    {
        if (shape.Length == 0)
        {
            return new Constant(shape, []);
        }

        if (source is Constant constant)
        {
            var values = Enumerable.Range(0, shape.Length).Select(i => constant.Values[start + (i * step)]);
            return new Constant(shape, [.. values]);
        }

        var stride = shape.Length == 1 ? 0 : step;
        return source is Slice slice
            ? new Slice(shape, slice.Source, slice.Start + (start * slice.Step), stride * slice.Step)
            : new Slice(shape, source, start, stride);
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
