using OptCluster.Input;
using OptCluster.Input.Documents;

namespace OptCluster.Model;

/// <summary>Reads the <c>values</c> of a choice.</summary>
internal static class ChoiceReader
{
    public static List<Choice> Read(Section settings)
    {
        var what = settings.NameOf("values");
        var values = settings.Find("values") ?? throw settings.Missing("values", "List them, as in values: [a, b].");
        List<Choice> choices = [];
        HashSet<(string? Text, double? Number)> seen = [];
        foreach (var item in values.AsList(what))
        {
            var scalar = item as ScalarNode ?? throw item.Mismatch($"each of {what}", "a number or a text");
            var choice = Read(scalar, settings.Reading.Edition);

            // Numbers are compared by value, so 1 and 1.0 are the same choice.
            var isNew = seen.Add(choice.Number is null ? (choice.Text, null) : (null, choice.Number));
            if (!isNew)
            {
                throw new InputException(item.Place, $"{what} lists {NodeValues.Quote(choice.Text)} twice. Keep one of the two.");
            }

            choices.Add(choice);
        }

        if (choices.Count == 0)
        {
            throw settings.Refuse("values", "is empty. List at least one value.");
        }

        WarnOfBooleans(values, what, settings.Reading);
        WarnOfNulls(values, what, settings.Reading);
        return choices;
    }

    /// <summary>
    /// A choice is a text if it is quoted, or if it looks like a part number, such as <c>007</c> or <c>6061_6</c>.
    /// </summary>
    public static Choice Read(ScalarNode item, Edition edition)
    {
        if (!item.IsQuoted && NodeValues.HasDecimalComma(item.Text))
        {
            throw new InputException(
                item.Place,
                $"the choice {NodeValues.Quote(item.Text)} has a comma. {NodeValues.CommaAdvice} "
                + "If it is a text, put it in quotes.");
        }

        if (!item.IsQuoted && !LooksLikePartNumber(item.Text) && NodeValues.TryParseNumber(item.Text, out var number))
        {
            var isWrittenAsReal = item.Text.AsSpan().ContainsAny('.', 'e', 'E');
            return new Choice(item.Text, number) { IsSentAsReal = isWrittenAsReal && edition.SendsRealsAsReals };
        }

        return new Choice(item.Text, Number: null);
    }

    /// <summary>Whether they are all numbers, in rising or in falling order.</summary>
    public static bool RiseOrFall(List<Choice> choices)
    {
        var pairs = choices.Zip(choices.Skip(1)).ToList();
        return pairs.Count > 0
            && (pairs.TrueForAll(pair => pair.First.Number < pair.Second.Number)
                || pairs.TrueForAll(pair => pair.First.Number > pair.Second.Number));
    }

    /// <summary>Whether it is <c>true</c> or <c>false</c>, in any letter case and without quotes.</summary>
    public static bool IsBoolean(Node item) => item is ScalarNode { IsQuoted: false } plain && bool.TryParse(plain.Text, out _);

    /// <summary>Whether it is Python's or YAML's word for no value, without quotes.</summary>
    public static bool IsNothing(Node item) => item is { IsNull: true } or ScalarNode { IsQuoted: false, Text: "None" };

    private static void WarnOfNulls(Node values, string what, Reading reading)
    {
        if (values.AsItems().FirstOrDefault(IsNothing) is ScalarNode nothing)
        {
            reading.Warn(
                nothing.Place,
                "choice",
                $"{what} lists {NodeValues.Quote(nothing.Text)}, which a choice passes on as a text, and not as null. "
                    + "Take it out, declare limited: {type: boolean} above this variable, and add when: limited to this one. "
                    + "It is then sent as null while limited is false. If you do mean a text, put it in quotes.");
        }
    }

    private static void WarnOfBooleans(Node values, string what, Reading reading)
    {
        var items = values.AsItems();
        if (items.Any(IsBoolean))
        {
            var mend = items.All(IsBoolean)
                ? "Write type: boolean instead of the values."
                : "Give the switch a variable of its own, with type: boolean.";
            reading.Warn(
                values.Place,
                "choice",
                $"{what} lists true or false, which a choice passes on as texts, and the text \"false\" is true in Python. "
                    + $"{mend} If you do mean texts, put them in quotes.");
        }
    }

    /// <summary>Whether it has a leading zero, or an underscore that does not separate thousands.</summary>
    private static bool LooksLikePartNumber(string text) =>
        text is ['0', >= '0' and <= '9', ..] or ['_', ..] || text.Split('_').Skip(1).Any(group => group.Length != 3);
}
