using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace OptCluster.Input.Documents;

/// <summary>Reads a node as a value. Each method takes the words that name the node in an error.</summary>
internal static partial class NodeValues
{
    public const string CommaAdvice =
        "Write a decimal with a point, as in 0.5, and a large number without commas, as in 100000 or 100_000.";

    private const int LongestQuote = 80;
    private const char TypographicMinus = '\u2212';

    public static string AsText(this Node node, string what) =>
        (node as ScalarNode)?.Text ?? throw node.Mismatch(what, "a single value");

    public static IReadOnlyList<Node> AsList(this Node node, string what) =>
        (node as ListNode)?.Items ?? throw node.Mismatch(what, "a list");

    /// <summary>The items of a list, or the node by itself where the brackets around a single item were left out.</summary>
    public static IReadOnlyList<Node> AsItems(this Node node) => node is ListNode list ? list.Items : [node];

    public static MapNode AsMap(this Node node, string what) =>
        node as MapNode ?? throw node.Mismatch(what, "keys with values");

    public static double AsNumber(this Node node, string what, double min = double.MinValue, double max = double.MaxValue)
    {
        if (node is not ScalarNode scalar || !TryParseNumber(scalar.Text, out var number))
        {
            throw node.NumberMismatch(what, "a finite number");
        }

        if (number >= min && number <= max)
        {
            return number;
        }

        var range = max == double.MaxValue ? Invariant($"at least {min}") : Invariant($"from {min} to {max}");
        throw node.Mismatch(what, range);
    }

    public static long AsWhole(this Node node, string what, long min, long max)
    {
        // A decimal holds every long exactly, but rounds a tiny fraction to zero, which the double does not.
        if (node is not ScalarNode scalar
            || !decimal.TryParse(Plain(scalar.Text), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || !decimal.IsInteger(number)
            || (number == 0 && node.AsNumber(what) != 0))
        {
            throw node.NumberMismatch(what, "a whole number");
        }

        if (number >= min && number <= max)
        {
            return (long)number;
        }

        var onlyMinMatters = number < min && max >= int.MaxValue;
        var range = onlyMinMatters ? Invariant($"at least {min:N0}") : Invariant($"from {min:N0} to {max:N0}");
        throw node.Mismatch(what, range);
    }

    public static bool AsFlag(this Node node, string what) => node.AsText(what).Trim().ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" => true,
        "FALSE" or "NO" or "OFF" => false,
        _ => throw node.Mismatch(what, "true or false"),
    };

    public static TimeSpan AsDuration(this Node node, string what) =>
        Durations.Read(node.AsText(what)) ?? throw node.NumberMismatch(what, "a length of time such as 90s, 10m or 2h");

    /// <summary>The index of the word that the node spells, in any letter case.</summary>
    public static int AsKeyword(this Node node, string what, string[] words)
    {
        var text = node.AsText(what).Trim();
        var index = Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (index < 0)
        {
            throw node.Mismatch(what, $"one of {string.Join(", ", words)}", Suggestion.Hint(text, words));
        }

        return index;
    }

    /// <summary>
    /// Reads a finite number the same way in every locale. It may have spaces around it, underscores and a typographic minus.
    /// </summary>
    public static bool TryParseNumber(string text, out double number) =>
        double.TryParse(Plain(text), NumberStyles.Float, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);

    /// <summary>Whether the text would be a number if its comma were a point.</summary>
    public static bool HasDecimalComma(string text) =>
        CommaAmongDigits().IsMatch(text) && TryParseNumber(text.Replace(',', '.'), out _);

    /// <summary>The user's text for a message: in quotes, and cut short if it is long.</summary>
    public static string Quote(string text)
    {
        if (text.Length <= LongestQuote)
        {
            return $"'{text}'";
        }

        // The cut must not split a surrogate pair.
        var length = char.IsLowSurrogate(text[LongestQuote]) ? LongestQuote - 1 : LongestQuote;
        return $"'{text[..length]}…'";
    }

    public static InputException Mismatch(this Node node, string what, string required, string hint = "")
    {
        var found = node switch
        {
            ScalarNode { Text: "" } => "empty",
            ScalarNode { Formula: { } formula } result => $"{Quote(formula)}, which comes to {result.Text}",
            ScalarNode scalar => Quote(scalar.Text),
            ListNode => "a list",
            _ => "keys with values",
        };
        return new InputException(node.Place, $"{what} must be {required}, but is {found}.{hint}");
    }

    private static InputException NumberMismatch(this Node node, string what, string required)
    {
        var hasComma = node is ScalarNode scalar && CommaAmongDigits().IsMatch(scalar.Text);
        return node.Mismatch(what, required, hasComma ? $" {CommaAdvice}" : "");
    }

    private static string Plain(string text) => text.Trim().Replace("_", "").Replace(TypographicMinus, '-');

    [GeneratedRegex("[0-9],[0-9]")]
    private static partial Regex CommaAmongDigits();
}
