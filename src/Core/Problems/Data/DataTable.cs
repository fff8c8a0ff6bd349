using OptCluster.Formulas;
using OptCluster.Formulas.Parsing;
using OptCluster.Formulas.Terms;
using OptCluster.Jobs.Documents;

namespace OptCluster.Problems.Data;

/// <summary>A table of texts, whose columns become numbers when a formula first uses them.</summary>
internal sealed class DataTable : IColumnSource
{
    private readonly string file;
    private readonly Row header;
    private readonly Row[] rows;
    private readonly DecimalMark givenMark;
    private readonly ILookup<string, (string Name, int Form, int Column)> byName;
    private readonly Dictionary<int, Column> read = [];

    public DataTable(string file, Row header, Row[] rows, DecimalMark givenMark)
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

    private static DecimalMark FirstProof(IEnumerable<CellNumber> cells) => cells.Select(cell => cell.Proves).FirstOrDefault(mark => mark != DecimalMark.Auto);

    private static string WhyUnreadable(string cell, DecimalMark mark) =>
        cell.Length == 0 ? "is empty. Fill it in, or remove the row."
        : !CellNumber.Of(cell).IsNumber ? $"holds {NodeValues.Quote(cell)}, which is not a number."
        : $"holds {NodeValues.Quote(cell)}, but the column is read with a decimal {(mark == DecimalMark.Comma ? "comma" : "point")}. Use one mark throughout.";

    private double[] ReadNumbers(int column)
    {
        var cells = Array.ConvertAll(rows, row => CellNumber.Of(row[column]));
        var mark = givenMark == DecimalMark.Auto ? InferMark(column, cells) : givenMark;
        return [.. cells.Select((cell, i) => cell.With(mark) ?? throw Refuse(rows[i], column, WhyUnreadable(rows[i][column], mark)))];
    }

    /// <summary>
    /// A cell such as 1,234 is a decimal if other cells prove that mark, and 1.234 is one unless they prove the other.
    /// Either counts thousands only beside a cell that plainly does, such as 1,234.5.
    /// </summary>
    private DecimalMark InferMark(int column, CellNumber[] cells)
    {
        var mark = FirstProof(cells);
        if (mark == DecimalMark.Auto && Array.Exists(cells, cell => cell.IsAmbiguous))
        {
            mark = FirstProof(rows.SelectMany(row => row.Cells).Select(CellNumber.Of));
        }

        var groupMark = mark == DecimalMark.Comma ? '.' : ',';
        var grouped = Enumerable.Range(0, rows.Length).Where(i => cells[i].With(mark) is not null && rows[i][column].Contains(groupMark)).ToList();
        if (grouped is [var first, ..] && grouped.TrueForAll(i => cells[i].IsAmbiguous))
        {
            throw Refuse(rows[first], column, $"holds {NodeValues.Quote(rows[first][column])}, which is ambiguous. " + FormattableString.Invariant(
                $"Write data: {{file: {file}, decimal: comma}} to read it as {cells[first].WithComma}, or decimal: point for {cells[first].WithPoint}."));
        }

        return mark;
    }

    private string Describe(int column) => $"column {column + 1} ({NodeValues.Quote(header[column])})";

    private InputException Refuse(Row row, int column, string cause) => new(new Place(file, row.Number), $"row {row.Number}, {Describe(column)} {cause}");
}
