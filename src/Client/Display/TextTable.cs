using System.Text;
using OptCluster.Client.Shell;
using Spectre.Console;

namespace OptCluster.Client.Display;

/// <summary>Rows of users' text in aligned columns, as plain lines that suit a terminal and a pipe alike.</summary>
internal static class TextTable
{
    // One long cell must not push every other row's next column off the screen.
    private const int WidestColumn = 60;

    public static IEnumerable<string> Lines(IEnumerable<IEnumerable<string>> rows, string indent = "")
    {
        string[][] cells = [.. rows.Select(row => row.Select(Terminal.Safe).ToArray())];
        var widths = new int[cells.Max(row => (int?)row.Length) ?? 0];
        foreach (var row in cells)
        {
            for (var column = 0; column < row.Length - 1; column++)
            {
                widths[column] = Math.Max(widths[column], Math.Min(WidestColumn, WidthOf(row[column])));
            }
        }

        return cells.Select(row => indent + string.Join("  ", row.Select((cell, column) => Pad(cell, widths[column]))).TrimEnd());
    }

    private static string Pad(string cell, int width) => cell + new string(' ', Math.Max(0, width - WidthOf(cell)));

    private static int WidthOf(string cell) => Ascii.IsValid(cell) ? cell.Length : cell.GetCellWidth();
}
