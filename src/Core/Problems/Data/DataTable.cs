using OptCluster.Formulas;
using OptCluster.Formulas.Parsing;
using OptCluster.Formulas.Terms;
using OptCluster.Input;
using OptCluster.Input.Documents;
using static System.FormattableString;

namespace OptCluster.Problems.Data;

/// <summary>A table of texts, whose columns become numbers when a formula first uses them.</summary>
internal sealed class DataTable : IColumnSource
{
    private readonly string file;
    private readonly Row header;
    private readonly PackedRows rows;
    private readonly DecimalMark givenMark;
    private readonly ILookup<string, (string Name, int Form, int Column)> byName;
    private readonly Dictionary<int, Column> columnsRead = [];
    private DecimalMark? markOfTable;

    public DataTable(string file, Row header, PackedRows rows, DecimalMark givenMark)
    {
        this.file = file;
        this.header = header;
        this.rows = rows;
        this.givenMark = givenMark;
        byName = header.Cells
            .SelectMany((cell, column) => ColumnNames.Of(cell).Select((name, form) => (Name: name, Form: form, Column: column)))
            .Where(each => each.Name.Length > 0)
            .ToLookup(each => each.Name, StringComparer.OrdinalIgnoreCase);
    }

    public IEnumerable<string> Names => header.Cells.Select(cell => ColumnNames.Of(cell)[^1]).Where(name => name.Length > 0);

    public bool Has(string name) => byName[name].Any(each => each.Name == name);

    public Column? Find(string name, StringComparison comparison)
    {
        var bestMatches = byName[name]
            .Where(each => each.Name.Equals(name, comparison))
            .GroupBy(each => each.Form, each => each.Column)
            .MinBy(form => form.Key);
        return bestMatches?.ToArray() switch
        {
            [var only] => ColumnAt(only),
            [var one, var other, ..] => throw new FormulaException(
                $"'{name}' could be {Describe(one)} or {Describe(other)} of {file}. "
                    + "Write the whole header in `backquotes`, or rename a column."),
            _ => null,
        };
    }

    private static string WhyUnreadable(string cell, DecimalMark mark)
    {
        if (cell.Length == 0)
        {
            return "is empty. Fill it in, or remove the row.";
        }

        if (!CellNumber.Of(cell).IsNumber)
        {
            return $"holds {NodeValues.Quote(cell)}, which is not a number.";
        }

        var markName = mark == DecimalMark.Comma ? "comma" : "point";
        return $"holds {NodeValues.Quote(cell)}, but the column is read with a decimal {markName}. Use one mark throughout.";
    }

    private Column ColumnAt(int index)
    {
        if (!columnsRead.TryGetValue(index, out var column))
        {
            column = new Column(header[index], new Constant(ReadNumbers(index)));
            columnsRead[index] = column;
        }

        return column;
    }

    private double[] ReadNumbers(int column)
    {
        var mark = givenMark == DecimalMark.Auto ? InferMark(column) : givenMark;
        var numbers = new double[rows.Count];
        for (var row = 0; row < numbers.Length; row++)
        {
            var cell = rows[row, column];
            numbers[row] = CellNumber.Read(cell, mark) ?? throw Refuse(row, column, WhyUnreadable(cell.ToString(), mark));
        }

        return numbers;
    }

    /// <summary>
    /// Takes the mark from the first cell that can be read only one way: in this column or, failing that, in the table.
    /// So 1,234 is a decimal only if another cell proves the comma, while 1.234 is a decimal unless one does.
    /// </summary>
    private DecimalMark InferMark(int column)
    {
        var cells = Enumerable.Range(0, rows.Count).Select(row => (row, column));
        var mark = FirstProvenMark(cells);
        if (mark == DecimalMark.Auto && WithMarks(cells).Any(cell => cell.IsAmbiguous))
        {
            markOfTable ??= FirstProvenMark(AllCells());
            mark = markOfTable.Value;
        }

        RefuseDoubtfulThousands(column, mark);
        return mark;
    }

    /// <summary>
    /// The sign that is not the decimal mark is taken to group thousands only if some cell of the column, such as 1,234.5,
    /// leaves no doubt of it.
    /// </summary>
    private void RefuseDoubtfulThousands(int column, DecimalMark mark)
    {
        var groupMark = mark == DecimalMark.Comma ? '.' : ',';
        var groupedRows = Enumerable.Range(0, rows.Count)
            .Where(row => rows[row, column].Contains(groupMark) && CellNumber.Read(rows[row, column], mark) is not null);
        var first = groupedRows.FirstOrDefault(-1);
        if (first < 0 || groupedRows.Any(row => !CellNumber.Of(rows[row, column]).IsAmbiguous))
        {
            return;
        }

        var text = rows[first, column].ToString();
        var cell = CellNumber.Of(text);
        var cause = $"holds {NodeValues.Quote(text)}, which is ambiguous. "
            + Invariant($"Write data: {{file: {file}, decimal: comma}} to read it as {cell.WithComma}, ")
            + Invariant($"or decimal: point for {cell.WithPoint}.");
        throw Refuse(first, column, cause);
    }

    private IEnumerable<(int Row, int Column)> AllCells() =>
        from row in Enumerable.Range(0, rows.Count)
        from column in Enumerable.Range(0, rows.WidthOf(row))
        select (row, column);

    private DecimalMark FirstProvenMark(IEnumerable<(int Row, int Column)> cells) =>
        WithMarks(cells).Select(cell => cell.Proves).FirstOrDefault(mark => mark != DecimalMark.Auto);

    /// <summary>Both readings of the cells that have a point or a comma, since no other can tell the marks apart.</summary>
    private IEnumerable<CellNumber> WithMarks(IEnumerable<(int Row, int Column)> cells) => cells
        .Where(cell => rows[cell.Row, cell.Column].ContainsAny('.', ','))
        .Select(cell => CellNumber.Of(rows[cell.Row, cell.Column]));

    private string Describe(int column) => $"column {column + 1} ({NodeValues.Quote(header[column])})";

    private InputException Refuse(int row, int column, string cause) =>
        new(new Place(file, rows.NumberOf(row)), $"row {rows.NumberOf(row)}, {Describe(column)} {cause}");
}
