using OptCluster.Formulas.Parsing;
using OptCluster.Input;
using OptCluster.Input.Documents;
using static System.FormattableString;

namespace OptCluster.Model;

/// <summary>Reads <c>problem.variables</c>.</summary>
internal static class VariableReader
{
    public static SearchSpace Read(Section problem)
    {
        const string Advice = "Declare at least one, as in variables: {x: {min: 0, max: 1}}.";
        var path = problem.NameOf("variables");
        var declared = (problem.Find("variables") ?? throw problem.Missing("variables", Advice)).AsMap(path);
        List<Variable> variables = [];
        var dimensions = 0;
        foreach (var (name, value) in declared.Entries)
        {
            variables.Add(Read(name, value, $"{path}.{name.Text}"));
            dimensions += variables[^1].Size;
            if (dimensions > Limits.Dimensions)
            {
                throw new InputException(
                    name.Place,
                    Invariant($"with {name.Text}, a point has more than {Limits.Dimensions:N0} numbers, which is the limit."));
            }
        }

        if (variables.Count == 0)
        {
            throw problem.Refuse("variables", $"is empty. {Advice}");
        }

        return new SearchSpace(variables);
    }

    private static Variable Read(ScalarNode name, Node value, string path)
    {
        if (name.Text.Length is 0 or > Limits.NameLength)
        {
            throw name.Mismatch("a variable's name", $"from 1 to {Limits.NameLength} characters long");
        }

        if (value is not MapNode map)
        {
            throw value.Mismatch(path, "like {min: 0, max: 1} or {type: choice, values: [a, b]}");
        }

        var settings = new Section(map, path);
        var listsValues = map.Entries.Any(entry => entry.Key.Text.Equals("values", StringComparison.OrdinalIgnoreCase));
        var variable = settings.Keyword("type", listsValues ? VariableKind.Choice : VariableKind.Real) switch
        {
            VariableKind.Choice => Variable.OneOf(name.Text, ReadChoices(settings)),
            VariableKind.Permutation => ReadPermutation(name.Text, settings),
            var kind => ReadBounded(name.Text, kind, settings),
        };
        settings.RefuseUnknownKeys();
        return variable;
    }

    private static int? ReadSize(Section settings) => (int?)settings.OptionalCount("size", 1, Limits.Dimensions);

    private static Variable ReadPermutation(string name, Section settings)
    {
        var size = ReadSize(settings) ?? throw settings.Missing("size", "It is the number of items to order.");
        return Variable.Permutation(name, size);
    }

    private static Variable ReadBounded(string name, VariableKind kind, Section settings)
    {
        var (lower, upper) = (settings.Find("min"), settings.Find("max"));
        var size = ReadSize(settings) ?? (lower as ListNode ?? upper as ListNode)?.Items.Count;
        settings.RefuseUnknownKeys();
        var min = ReadBounds(settings, "min", kind, size ?? 1);
        var max = ReadBounds(settings, "max", kind, size ?? 1);
        for (var i = 0; i < min.Length; i++)
        {
            if (min[i] > max[i])
            {
                var element = size is null ? "" : $" for {name}[{i}]";
                throw settings.Refuse(
                    "min", Invariant($"must not be above max, but{element} it is {min[i]} and max is {max[i]}."));
            }
        }

        return new Variable(name, kind, IsArray: size is not null, min, max);
    }

    private static double[] ReadBounds(Section settings, string key, VariableKind kind, int size)
    {
        var what = settings.NameOf(key);
        var node = settings.Find(key)?.EvaluateFormulas(what) ?? throw settings.Missing(key, "The search needs both bounds.");

        // Adding zero turns -0 into 0.
        double ReadOne(Node bound) =>
            kind == VariableKind.Integer
                ? bound.AsWhole(what, -Limits.IntegerBound, Limits.IntegerBound)
                : bound.AsNumber(what, -Limits.Bound, Limits.Bound) + 0.0;

        return node switch
        {
            ListNode { Items.Count: 0 } =>
                throw settings.Refuse(key, "is an empty list. Give a number, or one for each element."),
            ListNode list when list.Items.Count != size =>
                throw settings.Refuse(key, $"must have a number for each of the {size} elements, but has {list.Items.Count}."),
            ListNode list => [.. list.Items.Select(ReadOne)],
            _ => [.. Enumerable.Repeat(ReadOne(node), size)],
        };
    }

    private static List<Choice> ReadChoices(Section settings)
    {
        var what = settings.NameOf("values");
        var values = settings.Find("values") ?? throw settings.Missing("values", "List them, as in values: [a, b].");
        List<Choice> choices = [];
        HashSet<(string? Text, double? Number)> seen = [];
        foreach (var item in values.AsList(what))
        {
            var scalar = item as ScalarNode ?? throw item.Mismatch($"each of {what}", "a number or a text");
            var choice = ReadChoice(scalar);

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

        return choices;
    }

    /// <summary>
    /// A choice is a text if it is quoted, or if it looks like a part number, such as <c>007</c> or <c>6061_6</c>.
    /// </summary>
    private static Choice ReadChoice(ScalarNode item)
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
            return new Choice(item.Text, number);
        }

        return new Choice(item.Text, Number: null);
    }

    /// <summary>Whether it has a leading zero, or an underscore that does not separate thousands.</summary>
    private static bool LooksLikePartNumber(string text) =>
        text is ['0', >= '0' and <= '9', ..] or ['_', ..] || text.Split('_').Skip(1).Any(group => group.Length != 3);
}
