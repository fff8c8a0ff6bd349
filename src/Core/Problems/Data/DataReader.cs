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
    private const int RowsBelowUnits = 10;

    private static readonly string[] KeysWithFormulas = ["let", "fit", "minimize", "maximize", "constraints"];

    public static DataTable? Read(Section problem, JobFiles files, SearchSpace space)
    {
        if (problem.Find("data") is not { } node)
        {
            return null;
        }

        var map = node as MapNode ?? new MapNode(node.Place, [new MapEntry(new ScalarNode(node.Place, "file"), node)]);
        var settings = new Section(map, problem.NameOf("data"));
        var delimiter = ReadDelimiter(settings);
        var mark = settings.Find("decimal") is ScalarNode { Text: "." or "," } sign
            ? sign.Text == "." ? DecimalMark.Point : DecimalMark.Comma
            : settings.Keyword("decimal", DecimalMark.Auto);
        var headerRow = (int?)settings.OptionalCount("header", 1, Limits.ArrayLength);
        var path = settings.Require("file");
        settings.RefuseUnknownKeys();

        var (file, text) = files.ReadText(path, settings.NameOf("file"));
        var layout = TableLayout.Detect(text, delimiter, headerRow, MentionedNames(problem, space)) ?? throw new InputException(
            new Place(file),
            "found no row of column names with numbers beneath it. Add one, or say where it is, as in data: {file: …, header: 3, delimiter: \";\"}.");
        var (header, body) = ReadRows(file, text, layout);
        return new DataTable(file, header, body, mark);
    }

    private static char? ReadDelimiter(Section settings) => settings.Find("delimiter")?.AsText(settings.NameOf("delimiter")).ToLowerInvariant() switch
    {
        null or "auto" => null,
        "comma" => ',',
        "semicolon" => ';',
        "tab" or @"\t" => '\t',
        [var mark] when mark is not ('"' or ' ' or '\r' or '\n') => mark,
        _ => throw settings.Refuse("delimiter", "must be comma, semicolon, tab, or one other character in quotes."),
    };

    /// <summary>Room for the table, unless it is past the limits.</summary>
    private static PackedRows Reserve(string file, string text, TableLayout layout)
    {
        var (lineEnds, delimiters) = (text.AsSpan().Count('\n'), text.AsSpan().Count(layout.Delimiter));
        return lineEnds - layout.HeaderRow <= Limits.ArrayLength && lineEnds + delimiters <= Limits.TableCells
            ? new PackedRows(lineEnds + 1, lineEnds + delimiters + 1, text.Length)
            : throw new InputException(new Place(file), Invariant(
                $"a table may have {Limits.ArrayLength:N0} rows and {Limits.TableCells:N0} cells. Keep only what the job uses."));
    }

    private static (Row Header, PackedRows Body) ReadRows(string file, string text, TableLayout layout)
    {
        var body = Reserve(file, text, layout);
        var rows = Rows.Of(text, layout.Delimiter).SkipWhile(row => row.Number < layout.HeaderRow);
        Row[] top = [.. rows.Take(2 + RowsBelowUnits)];
        var (header, lastAboveBody) = (top[0], top[HasRowOfUnits(top) ? 1 : 0].Number);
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
                $"row {row.Number} has {row.Cells.Length} cells, but the header has {width}. Quote cells that hold a comma, or use semicolons.");
        }
    }

    /// <summary>
    /// The row straight below the header holds units if it has no number, not even in brackets, and some column of numbers starts with
    /// what could be a unit. Otherwise it is a measurement, and a fault in it must not be passed over.
    /// </summary>
    private static bool HasRowOfUnits(Row[] rows)
    {
        bool HasNumbers(int column) => rows.Skip(2).Any(row => CellNumber.Of(row[column]).IsNumber);

        return rows.Length > 2
            && !Array.Exists(rows[1].Cells, cell => CellNumber.Of(cell.Trim('(', ')')).IsNumber)
            && rows[1].Cells.Where((cell, column) => !FailedMeasurement().IsMatch(cell) && HasNumbers(column)).Any();
    }

    private static HashSet<string> MentionedNames(Section problem, SearchSpace space)
    {
        var words = KeysWithFormulas.SelectMany(key => TextsIn(problem.Find(key)))
            .SelectMany(formula => Word().Matches(formula).Select(word => word.Value.Trim('`')).Append(formula));
        return words.Except(space.Variables.Select(variable => variable.Name)).ToHashSet(StringComparer.OrdinalIgnoreCase);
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
    [GeneratedRegex(@"^(?:[-–—?.]*|NA|na|(?i:n/a|n\.[ad]\.?|nan|null|none|missing|-?inf))$|^#[A-Z]|^[<>~]|^(?!1 ?/|10\^)[-+]?[0-9]")]
    private static partial Regex FailedMeasurement();
}
