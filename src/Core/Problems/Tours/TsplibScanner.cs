using System.Globalization;
using OptCluster.Input;
using static System.FormattableString;

namespace OptCluster.Problems.Tours;

/// <summary>Reads a TSPLIB file's text as keywords and numbers, and knows the line that it is on.</summary>
internal sealed class TsplibScanner(string text, string file)
{
    private const int LongestShownWord = 40;

    // Files from DOS may end with this character.
    private const char EndOfFile = '\u001a';

    private int at;
    private int line = 1;

    public Place Place => new(file, line);

    /// <summary>Whether the next word, on this line or a later one, is a section's data rather than a keyword.</summary>
    public bool HasData => SkipBlanks(acrossLines: true) && !char.IsLetter(text[at]);

    public bool IsAtLineEnd => !SkipBlanks(acrossLines: false);

    public static string Quote(ReadOnlySpan<char> word) =>
        word.Length > LongestShownWord ? $"'{word[..LongestShownWord]}…'" : $"'{word}'";

    public InputException Refuse(string cause) => new(Place, cause);

    /// <summary>The next keyword in capitals, with any colon after it passed over; null at the end of the text.</summary>
    public string? ReadKeyword()
    {
        if (!SkipBlanks(acrossLines: true))
        {
            return null;
        }

        var word = ReadWord();
        if (word.IndexOf(':') is > 0 and var colon)
        {
            at -= word.Length - colon;
            word = word[..colon];
        }

        if (!IsAtLineEnd && text[at] == ':')
        {
            at++;
        }

        return word.ToString().ToUpperInvariant();
    }

    /// <summary>The first word of a keyword's value, in capitals. Remarks after it, as in published files, are skipped.</summary>
    public string ReadValue()
    {
        var value = IsAtLineEnd ? "" : ReadWord().Trim("\"'").ToString().ToUpperInvariant();
        SkipLine();
        return value;
    }

    /// <summary>A number on the current line.</summary>
    public double ReadNumber(string what)
    {
        if (IsAtLineEnd)
        {
            throw Refuse($"{what} is missing from this line.");
        }

        var word = ReadWord();
        var unquoted = word.Trim("\"'");
        if (!double.TryParse(unquoted, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) || double.IsNaN(number))
        {
            var advice = word.ContainsAny(',', ';') ? " Write decimals with a point, and put only spaces between numbers." : "";
            throw Refuse($"{what} must be a number, but is {Quote(word)}.{advice}");
        }

        if (Math.Abs(number) > Limits.TourNumber)
        {
            throw Refuse(Invariant($"{what} is {Quote(word)}, past the limit of ±{Limits.TourNumber:N0}. Use a larger unit."));
        }

        return number;
    }

    public long ReadWhole(string what)
    {
        var number = ReadNumber(what);
        if (!double.IsInteger(number))
        {
            throw Refuse(Invariant($"{what} must be a whole number, but is {number}."));
        }

        return (long)number;
    }

    private static bool EndsLine(char character) => character is '\n' or '\r';

    private ReadOnlySpan<char> ReadWord()
    {
        var start = at;
        while (at < text.Length && !char.IsWhiteSpace(text[at]) && text[at] != EndOfFile)
        {
            at++;
        }

        return text.AsSpan(start..at);
    }

    private void SkipLine()
    {
        while (at < text.Length && !EndsLine(text[at]))
        {
            at++;
        }
    }

    /// <summary>Passes over spaces and # comments, and returns whether a word comes next.</summary>
    private bool SkipBlanks(bool acrossLines)
    {
        while (at < text.Length && (acrossLines || !EndsLine(text[at])))
        {
            if (text[at] == '#')
            {
                SkipLine();
            }
            else if (char.IsWhiteSpace(text[at]) || text[at] == EndOfFile)
            {
                // CRLF is one line end, counted at its CR.
                var followsCr = at > 0 && text[at - 1] == '\r';
                if (text[at] == '\r' || (text[at] == '\n' && !followsCr))
                {
                    line++;
                }

                at++;
            }
            else
            {
                return true;
            }
        }

        return false;
    }
}
