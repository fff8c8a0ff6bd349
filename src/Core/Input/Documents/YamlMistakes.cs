using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace OptCluster.Input.Documents;

/// <summary>Explains YAML's syntax errors, and catches the mistakes that are valid YAML with another meaning.</summary>
internal static partial class YamlMistakes
{
    private const string QuoteAdvice =
        "Inside [ ] or { }, put a value in quotes if it has commas, brackets or braces of its own.";

    public static InputException Tab(Place place) =>
        new(place, "this line is indented with a tab, and YAML takes only spaces. Replace the tab with spaces.");

    /// <summary>Whether the text ends with a line's indentation that contains a tab.</summary>
    public static bool IsIndentedWithTab(ReadOnlySpan<char> before)
    {
        var content = before.TrimEnd(" \t");
        return (content.IsEmpty || content[^1] == '\n') && before[content.Length..].Contains('\t');
    }

    public static InputException Explain(string text, Place place, long firstLine, long lastLine, string cause)
    {
        // Where the parser itself blames a tab, it may point at any earlier line.
        var blamesTab = cause.Contains(" tab", StringComparison.Ordinal);
        var tab = TabIndent().Match(text, Lines.StartOf(text, firstLine));
        var tabLine = tab.Success ? text.AsSpan(0, tab.Index).Count('\n') + 1 : 0;
        if (tabLine > 0 && (blamesTab || tabLine <= lastLine))
        {
            return Tab(place.Line == 0 ? place : new Place(place.File, tabLine));
        }

        var advice = Advise(Lines.At(text, firstLine), cause);
        return new InputException(place, $"this is not valid YAML. {cause.TrimEnd('.')}. {advice}");
    }

    /// <summary>In <c>{min: 0,5}</c> the comma ends the value, and leaves a key <c>5</c> with no value.</summary>
    public static void RefuseSplitValues(List<Scalar> scalars, Func<Mark, Place> placeOf)
    {
        for (var i = 0; i + 2 < scalars.Count; i++)
        {
            if (scalars[i + 2].Value.Length == 0 && IsCommaAmongDigits(scalars[i], scalars[i + 1]))
            {
                throw SplitNumber(scalars[i], scalars[i + 1], placeOf, "");
            }
        }

        RefuseSplitCalls(scalars, placeOf);
    }

    /// <summary>
    /// Refuses decimal commas in a list. <c>[1,2,3]</c> is three numbers, but <c>[0,5, 1,5]</c>, where only some commas
    /// have a space, and <c>[0,05]</c> were meant as decimals.
    /// </summary>
    public static void RefuseSplitItems(List<Scalar> items, Func<Mark, Place> placeOf)
    {
        // Comma i stands between items i and i + 1.
        var commas = Enumerable.Range(0, Math.Max(0, items.Count - 1));
        int[] amongDigits = [.. commas.Where(i => IsCommaAmongDigits(items[i], items[i + 1]))];
        var areInPairs = amongDigits.Zip(amongDigits.Skip(1)).All(pair => pair.Second > pair.First + 1);
        var someAreSpaced = commas.Any(i => items[i].End.Line == items[i + 1].Start.Line && Gap(items[i], items[i + 1]) > 1);
        foreach (var i in amongDigits)
        {
            if ((areInPairs && someAreSpaced) || LooksLikeOneDecimal(items[i].Value, items[i + 1].Value))
            {
                throw SplitNumber(items[i], items[i + 1], placeOf, " If they are two numbers, put a space after the comma.");
            }
        }

        RefuseSplitCalls(items, placeOf);
    }

    /// <summary>As in <c>x &lt; 0,5</c>, <c>0,5; 1</c> or <c>0,05</c>, whatever the rest of the list looks like.</summary>
    private static bool LooksLikeOneDecimal(string whole, string fraction)
    {
        var endsComparison = whole.AsSpan().ContainsAny('<', '>', '=') && NodeValues.TryParseNumber(fraction, out _);
        return endsComparison || fraction.Contains(';') || (HasLeadingZero(fraction) && !HasLeadingZero(whole));
    }

    private static string Advise(string line, string cause)
    {
        if (HasIndexInBrackets(line))
        {
            return $"{QuoteAdvice} Or give each item of a list its own line, after a dash and a space.";
        }

        if (cause.Contains("flow", StringComparison.Ordinal))
        {
            return $"Check that each bracket is closed. {QuoteAdvice}";
        }

        if (cause.Contains("escape", StringComparison.Ordinal))
        {
            return "Inside double quotes a backslash is special; use single quotes, or forward slashes.";
        }

        return "Check the indentation and the space after each colon, "
            + "and quote a value that has ': ' in it or starts with a bracket, * or %.";
    }

    /// <summary>In <c>[x[0] &gt;= 1]</c> the parser takes the index for a list, and then fails at whatever follows.</summary>
    private static bool HasIndexInBrackets(string line)
    {
        var quoteOrComment = line.AsSpan().IndexOfAny('"', '\'', '#');
        var unquoted = quoteOrComment >= 0 ? line[..quoteOrComment] : line;
        var opening = OpeningBracket().Match(unquoted);
        return opening.Success && IndexedName().IsMatch(unquoted, opening.Index);
    }

    private static void RefuseSplitCalls(List<Scalar> scalars, Func<Mark, Place> placeOf)
    {
        static int Unclosed(Scalar scalar) => scalar.Value.AsSpan().Count('(') - scalar.Value.AsSpan().Count(')');

        if (scalars.Find(scalar => Unclosed(scalar) > 0) is { } opening && scalars.Exists(scalar => Unclosed(scalar) < 0))
        {
            throw new InputException(
                placeOf(opening.Start),
                $"a comma ends the value {NodeValues.Quote(opening.Value)} before its ')'. {QuoteAdvice}");
        }
    }

    private static InputException SplitNumber(Scalar whole, Scalar fraction, Func<Mark, Place> placeOf, string advice)
    {
        var number = NodeValues.Quote($"{whole.Value},{fraction.Value}");
        return new InputException(placeOf(whole.Start), $"the comma splits {number} in two. {NodeValues.CommaAdvice}{advice}");
    }

    private static bool IsCommaAmongDigits(Scalar before, Scalar after) =>
        Gap(before, after) == 1 && WholePart().IsMatch(before.Value) && FractionPart().IsMatch(after.Value);

    private static long Gap(Scalar before, Scalar after) => after.Start.Index - before.Start.Index - before.Value.Length;

    private static bool HasLeadingZero(string digits) => digits is ['0', >= '0' and <= '9', ..];

    [GeneratedRegex(@"^ *\t[ \t]*[^\s#]", RegexOptions.Multiline)]
    private static partial Regex TabIndent();

    [GeneratedRegex(@"(?:^|[:-] ) *[\[{]")]
    private static partial Regex OpeningBracket();

    [GeneratedRegex(@"\w\[")]
    private static partial Regex IndexedName();

    // A number by itself, or the last one in a formula.
    [GeneratedRegex(@"(?<![\w.])[0-9]{1,30}$|^-?[0-9]{1,3}(\.[0-9]{3}){1,9}$", RegexOptions.RightToLeft)]
    private static partial Regex WholePart();

    [GeneratedRegex(@"^[0-9]{1,30}(?![0-9.])")]
    private static partial Regex FractionPart();
}
