using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using OptCluster.Jobs.Results;
using OptCluster.Reports.Text;
using Spectre.Console;

namespace OptCluster.Client.Shell;

/// <summary>
/// All that the console writes. Results go to standard output, and all else to standard error.
/// Text is never read as markup, and characters that would control a terminal are shown as their codes.
/// </summary>
internal static class Terminal
{
    /// <summary>Whether standard error can be redrawn in place.</summary>
    public static bool IsLive => !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static void UseUtf8() => Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Writes a line of a result.</summary>
    public static void Print(string text = "") => Console.Out.WriteLine(SafeLines(text));

    public static void Print(IEnumerable<string> lines) => Print(string.Join('\n', lines));

    /// <summary>Writes a line of a result, in colour where standard output is a terminal that wants it.</summary>
    public static void Print(string text, Tone tone) => Write(Console.Out, Console.IsOutputRedirected, text, tone);

    /// <summary>
    /// Writes a JSON document. The characters that <see cref="Safe"/> escapes occur only inside its strings, where
    /// <c>\uXXXX</c> means the same character.
    /// </summary>
    public static void PrintJson(string json) => Print(json);

    public static void PrintJson(JsonNode document) => PrintJson(document.ToJsonString(ResultJson.Readable.Options));

    /// <summary>Writes progress or advice.</summary>
    public static void Note(string text) => Console.Error.WriteLine(SafeLines(text));

    public static void Warn(string text) => Write(Console.Error, Console.IsErrorRedirected, $"warning: {text}", Tone.Doubtful);

    public static void Error(string text) => Write(Console.Error, Console.IsErrorRedirected, $"error: {text}", Tone.Bad);

    /// <summary>The text on one line, with each control or direction-changing character as <c>\uXXXX</c>.</summary>
    public static string Safe(string text) => text.Any(IsUnsafe) ? string.Concat(text.Select(Escape)) : text;

    /// <summary>A path as it must be typed in a shell.</summary>
    public static string AsArgument(string path)
    {
        static bool IsPlain(char letter) =>
            char.IsLetterOrDigit(letter) || "-_./:".Contains(letter) || letter == Path.DirectorySeparatorChar;

        if (path.All(IsPlain))
        {
            return path;
        }

        return OperatingSystem.IsWindows() ? $"\"{path}\"" : $"'{path.Replace("'", @"'\''")}'";
    }

    /// <summary>Spectre's view of a stream. It heeds NO_COLOR by itself.</summary>
    public static IAnsiConsole Over(TextWriter stream) => AnsiConsole.Create(new AnsiConsoleSettings
    {
        Out = new AnsiConsoleOutput(stream),
        Interactive = InteractionSupport.Yes,
    });

    /// <summary>
    /// Control characters, Unicode's line and paragraph separators, and its bidirectional embeddings, overrides and
    /// isolates.
    /// </summary>
    private static bool IsUnsafe(char letter) =>
        char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    private static string Escape(char letter) =>
        IsUnsafe(letter) ? $@"\u{((int)letter).ToString("x4", CultureInfo.InvariantCulture)}" : $"{letter}";

    private static string SafeLines(string text)
    {
        var lines = text.Replace("\r\n", "\n").Replace('\t', ' ').Split('\n');
        return string.Join(Environment.NewLine, lines.Select(Safe));
    }

    private static void Write(TextWriter stream, bool isRedirected, string text, Tone tone)
    {
        if (isRedirected || tone == Tone.Neutral)
        {
            stream.WriteLine(SafeLines(text));
        }
        else
        {
            WriteInColour(stream, SafeLines(text), tone);
        }
    }

    private static void WriteInColour(TextWriter stream, string text, Tone tone)
    {
        // The terminal wraps long lines itself, and so keeps paths whole for copying.
        var console = Over(stream);
        console.Profile.Width = int.MaxValue;
        var colour = tone switch
        {
            Tone.Good => Color.Green,
            Tone.Doubtful => Color.Olive,
            _ => Color.Red,
        };
        console.Write(new Text(text, colour));
        stream.WriteLine();
    }
}
