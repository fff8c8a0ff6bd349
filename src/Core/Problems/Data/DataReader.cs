using System.Text.RegularExpressions;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Input.Files;
using OptCluster.Model;
using static System.FormattableString;

namespace OptCluster.Problems.Data;

/// <summary>Reads <c>data</c>: a file's path, or the path with settings for what cannot be told from the file.</summary>
internal static partial class DataReader
{
    // How many rows are searched for numbers, to judge whether the row above them holds units.
    private const int RowsBelowUnits = 10;

    private static readonly string[] KeysWithFormulas = ["let", "fit", "minimize", "maximize", "constraints"];

    public static DataTable? Read(Section problem, JobFiles files, SearchSpace space)
    {
        if (problem.Find("data") is not { } node)
        {
            return null;
        }

        var map = node as MapNode ?? new MapNode(node.Place, [new MapEntry(new ScalarNode(node.Place, "file"), node)]);
        var settings = new Section(map, problem.NameOf("data"), problem.Reading);
        var delimiter = ReadDelimiter(settings);
        var mark = ReadDecimalMark(settings);
        var headerRow = (int?)settings.OptionalCount("header", 1, Limits.ArrayLength);
        var path = settings.Require("file");
        settings.RefuseUnknownKeys();

        var (file, text) = files.ReadText(path, settings.NameOf("file"));
        var layout = TableLayout.Detect(text, delimiter, headerRow, MentionedNames(problem, space)) ?? throw NoHeader(file);
        var (header, body) = ReadRows(file, text, layout);
        return new DataTable(file, header, body, mark);
    }

    private static InputException NoHeader(string file) => new(
        new Place(file),
        "found no row of column names with numbers beneath it. "
            + "Add one, or say where it is, as in data: {file: …, header: 3, delimiter: \";\"}.");

    private static DecimalMark ReadDecimalMark(Section settings) => settings.Find("decimal") switch
    {
        ScalarNode { Text: "." } => DecimalMark.Point,
        ScalarNode { Text: "," } => DecimalMark.Comma,
        _ => settings.Keyword("decimal", DecimalMark.Auto),
    };

    private static char? ReadDelimiter(Section settings)
    {
        var written = settings.Find("delimiter")?.AsText(settings.NameOf("delimiter"));
        return written?.ToLowerInvariant() switch
        {
            null or "auto" => null,
            "comma" => ',',
            "semicolon" => ';',
            "tab" or @"\t" => '\t',
            [var mark] when mark is not ('"' or ' ' or '\r' or '\n') => mark,
            _ => throw settings.Refuse("delimiter", "must be comma, semicolon, tab, or one other character in quotes."),
        };
    }

    /// <summary>Allocates room for the table, or refuses a table that is past the limits.</summary>
    private static PackedRows Reserve(string file, string text, TableLayout layout)
    {
        var lineEnds = text.AsSpan().Count('\n');
        var delimiters = text.AsSpan().Count(layout.Delimiter);
        if (lineEnds - layout.HeaderRow > Limits.ArrayLength || lineEnds + delimiters > Limits.TableCells)
        {
            throw new InputException(
                new Place(file),
                Invariant($"a table may have {Limits.ArrayLength:N0} rows and {Limits.TableCells:N0} cells. ")
                    + "Keep only what the job uses.");
        }

        return new PackedRows(lineEnds + 1, lineEnds + delimiters + 1, text.Length);
    }

    private static (Row Header, PackedRows Body) ReadRows(string file, string text, TableLayout layout)
    {
        var body = Reserve(file, text, layout);
        var rows = Rows.Of(text, layout.Delimiter).SkipWhile(row => row.Number < layout.HeaderRow);
        Row[] top = [.. rows.Take(2 + RowsBelowUnits)];
        var header = top[0];
        var lastAboveBody = HasRowOfUnits(top) ? top[1].Number : header.Number;
        foreach (var row in rows)
        {
            RefuseBroken(row, header, file, layout.Delimiter);
            if (row.Number > lastAboveBody)
            {
                body.Add(row);
            }
        }

        return (header, body);
    }

    private static void RefuseBroken(Row row, Row header, string file, char delimiter)
    {
        if (row.HasOpenQuote)
        {
            throw new InputException(new Place(file, row.Number), $"row {row.Number} opens a quote and does not close it.");
        }

        // Unquoted decimal commas would move every later cell into the wrong column.
        var width = header.Cells.Length;
        if (delimiter == ',' && row.Cells.Length > width && row.Cells.Skip(width).Any(cell => cell.Length > 0))
        {
            throw new InputException(
                new Place(file, row.Number),
                $"row {row.Number} has {row.Cells.Length} cells, but the header has {width}. "
                    + "Quote cells that hold a comma, or use semicolons.");
        }
    }

    /// <summary>
    /// The row straight below the header holds units if it has no number, not even in brackets, and some column of numbers
    /// starts with what could be a unit. Otherwise it is a measurement, and a fault in it must be reported.
    /// </summary>
    private static bool HasRowOfUnits(Row[] rows)
    {
        bool HasNumbers(int column) => rows.Skip(2).Any(row => CellNumber.Of(row[column]).IsNumber);

        if (rows.Length <= 2)
        {
            return false;
        }

        var cells = rows[1].Cells;
        if (Array.Exists(cells, cell => CellNumber.Of(cell.Trim('(', ')')).IsNumber))
        {
            return false;
        }

        return cells.Index().Any(cell => !FailedMeasurement().IsMatch(cell.Item) && HasNumbers(cell.Index));
    }

    /// <summary>What the formulas may call a column: each of their words but the variables, and each whole formula.</summary>
    private static HashSet<string> MentionedNames(Section problem, SearchSpace space)
    {
        static IEnumerable<string> WordsIn(string formula) => Word().Matches(formula).Select(word => word.Value.Trim('`'));

        var formulas = KeysWithFormulas.SelectMany(key => TextsIn(problem.Find(key)));
        var mentioned = formulas.SelectMany(formula => WordsIn(formula).Append(formula));
        var variables = space.Variables.Select(variable => variable.Name);
        return mentioned.Except(variables).ToHashSet(StringComparer.OrdinalIgnoreCase);
    }

    private static IEnumerable<string> TextsIn(Node? node) => node switch
    {
        ScalarNode scalar => [scalar.Text],
        ListNode list => list.Items.SelectMany(TextsIn),
        MapNode map => map.Entries.SelectMany(entry => TextsIn(entry.Value)),
        _ => [],
    };

    [GeneratedRegex(@"`[^`]*`|[\w₀-₉]+")]
    private static partial Regex Word();

    // A blank, a word for a missing value, a spreadsheet's error, or a number with more to it. But nA and 1/s are units.
    [GeneratedRegex(@"^(?:[-–—?.]*|NA|na|(?i:n/a|n\.[ad]\.?|nan|null|none|missing|-?inf))$"
        + @"|^#[A-Z]|^[<>~]|^(?!1 ?/|10\^)[-+]?[0-9]")]
    private static partial Regex FailedMeasurement();
}
