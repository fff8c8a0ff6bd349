using OptCluster.Formulas;
using OptCluster.Formulas.Parsing;
using OptCluster.Formulas.Terms;
using OptCluster.Input;
using OptCluster.Input.Documents;

namespace OptCluster.Problems.Data;

/// <summary>A table of texts, whose columns become numbers when a formula first uses them.</summary>
internal sealed class DataTable : IColumnSource
{
    private readonly string file;
    private readonly Row header;
    private readonly PackedRows rows;
    private readonly DecimalMark givenMark;
    private readonly ILookup<string, (string Name, int Form, int Column)> byName;
    private readonly Dictionary<int, Column> read = [];
    private DecimalMark? provenAnywhere;

    public DataTable(string file, Row header, PackedRows rows, DecimalMark givenMark)
    {
        (this.file, this.header, this.rows, this.givenMark) = (file, header, rows, givenMark);
        byName = header.Cells
            .SelectMany((cell, column) => ColumnNames.Of(cell).Select((name, form) => (Name: name, Form: form, Column: column)))
            .Where(each => each.Name.Length > 0)
            .ToLookup(each => each.Name, StringComparer.OrdinalIgnoreCase);
    }

    public IEnumerable<string> Names => header.Cells.Select(cell => ColumnNames.Of(cell)[^1]).Where(name => name.Length > 0);

    public bool Has(string name) => byName[name].Any(each => each.Name == name);

    public Column? Find(string name, StringComparison comparison)
    {
        var closest = byName[name].Where(each => each.Name.Equals(name, comparison)).GroupBy(each => each.Form, each => each.Column).MinBy(form => form.Key);
        return closest?.ToArray() switch
        {
            [var only] => read.GetValueOrDefault(only) ?? (read[only] = new Column(header[only], new Constant(ReadNumbers(only)))),
            [var one, var other, ..] => throw new FormulaException(
                $"'{name}' could be {Describe(one)} or {Describe(other)} of {file}. Write the whole header in `backquotes`, or rename a column."),
            _ => null,
        };
    }

    private static string WhyUnreadable(string cell, DecimalMark mark) =>
        cell.Length == 0 ? "is empty. Fill it in, or remove the row."
        : !CellNumber.Of(cell).IsNumber ? $"holds {NodeValues.Quote(cell)}, which is not a number."
        : $"holds {NodeValues.Quote(cell)}, but the column is read with a decimal {(mark == DecimalMark.Comma ? "comma" : "point")}. Use one mark throughout.";

    private double[] ReadNumbers(int column)
    {
        var mark = givenMark == DecimalMark.Auto ? InferMark(column) : givenMark;
        var numbers = new double[rows.Count];
        for (var row = 0; row < numbers.Length; row++)
        {
            numbers[row] = CellNumber.Read(rows[row, column], mark) ?? throw Refuse(row, column, WhyUnreadable(rows[row, column].ToString(), mark));
        }

        return numbers;
    }

    /// <summary>A cell such as 1,234 is a decimal if other cells prove that mark, and 1.234 is one unless they prove the other.</summary>
    private DecimalMark InferMark(int column)
    {
        var cells = Enumerable.Range(0, rows.Count).Select(row => (row, column));
        var mark = FirstProof(cells);
        if (mark == DecimalMark.Auto && Marked(cells).Any(cell => cell.IsAmbiguous))
        {
            mark = provenAnywhere ??= FirstProof(
                Enumerable.Range(0, rows.Count).SelectMany(row => Enumerable.Range(0, rows.WidthOf(row)), (row, other) => (row, other)));
        }

        RefuseDoubtfulThousands(column, mark);
        return mark;
    }

    /// <summary>The other mark counts thousands only beside a cell in which it plainly does, such as 1,234.5.</summary>
    private void RefuseDoubtfulThousands(int column, DecimalMark mark)
    {
        var groupMark = mark == DecimalMark.Comma ? '.' : ',';
        var grouped = Enumerable.Range(0, rows.Count)
            .Where(row => rows[row, column].Contains(groupMark) && CellNumber.Read(rows[row, column], mark) is not null);
        if (grouped.FirstOrDefault(-1) is >= 0 and var first && grouped.All(row => CellNumber.Of(rows[row, column]).IsAmbiguous))
        {
            var (text, cell) = (rows[first, column].ToString(), CellNumber.Of(rows[first, column]));
            throw Refuse(first, column, $"holds {NodeValues.Quote(text)}, which is ambiguous. " + FormattableString.Invariant(
                $"Write data: {{file: {file}, decimal: comma}} to read it as {cell.WithComma}, or decimal: point for {cell.WithPoint}."));
        }
    }

    private DecimalMark FirstProof(IEnumerable<(int Row, int Column)> cells) =>
        Marked(cells).Select(cell => cell.Proves).FirstOrDefault(mark => mark != DecimalMark.Auto);

    /// <summary>Both readings of the cells that have a point or a comma, since no other can tell the marks apart.</summary>
    private IEnumerable<CellNumber> Marked(IEnumerable<(int Row, int Column)> cells) =>
        cells.Where(cell => rows[cell.Row, cell.Column].ContainsAny('.', ',')).Select(cell => CellNumber.Of(rows[cell.Row, cell.Column]));

    private string Describe(int column) => $"column {column + 1} ({NodeValues.Quote(header[column])})";

    private InputException Refuse(int row, int column, string cause) =>
        new(new Place(file, rows.NumberOf(row)), $"row {rows.NumberOf(row)}, {Describe(column)} {cause}");
}
