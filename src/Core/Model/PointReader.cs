using OptCluster.Formulas.Parsing;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Model.Scales;
using static System.FormattableString;

namespace OptCluster.Model;

/// <summary>Reads a point that the user wrote as name → value, and checks it against the variables.</summary>
internal static class PointReader
{
    private const int MostListedChoices = 20;

    /// <summary>The point's values, as decoding would give them. Fixed and inactive variables may be left out, or null.</summary>
    public static double[] Read(SearchSpace space, Node point, string what, Reading? reading = null)
    {
        var given = ReadGiven(space, point, what, reading);
        var defaults = space.Variables.SelectMany(variable => Enumerable.Range(0, variable.Size).Select(variable.InactiveValue));
        double[] values = [.. given.Zip(defaults, (value, fallback) => double.IsNaN(value) ? fallback : value)];
        space.Conditions?.Reset(values);

        var active = space.BlankInactive(values);
        foreach (var variable in space.Variables)
        {
            for (var i = 0; i < variable.Size; i++)
            {
                var gene = variable.Offset + i;
                if (double.IsNaN(given[gene]) && !double.IsNaN(active[gene]) && variable.Min[i] < variable.Max[i])
                {
                    var isPartlyGiven = given.Skip(variable.Offset).Take(variable.Size).Any(double.IsFinite);
                    throw NoValue(point, what, isPartlyGiven ? variable.NameOf(i) : variable.Name, variable.When is not null);
                }
            }
        }

        return values;
    }

    /// <summary>Only the values that the point gives, with NaN for the others.</summary>
    public static double[] ReadGiven(SearchSpace space, Node point, string what, Reading? reading = null)
    {
        var given = Entries(point, what, [.. space.Variables.Select(variable => variable.Name)]);
        return
        [
            .. space.Variables.SelectMany(variable => given.TryGetValue(variable.Name, out var entry)
                ? Read(variable, entry.Value, $"{variable.Name} in {what}", reading)
                : Enumerable.Repeat(double.NaN, variable.Size)),
        ];
    }

    /// <summary>The point's value for each of the names. It must have those names and no others.</summary>
    public static Node[] ValuesOf(Node point, string what, params string[] names)
    {
        var given = Entries(point, what, names);
        return Array.ConvertAll(
            names, name => given.GetValueOrDefault(name)?.Value ?? throw NoValue(point, what, name, isConditional: false));
    }

    private static Dictionary<string, MapEntry> Entries(Node point, string what, string[] names)
    {
        var given = point.AsMap(what).Entries.ToDictionary(entry => entry.Key.Text);
        if (given.Keys.Except(names).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                given[unknown].Key.Place,
                $"{what} names {NodeValues.Quote(unknown)}, which is not a variable.{Suggestion.Hint(unknown, names)}");
        }

        return given;
    }

    private static InputException NoValue(Node point, string what, string name, bool isConditional)
    {
        var rule = isConditional
            ? "Its condition holds at this point, so give it one."
            : "A starting point needs every variable that is neither fixed nor inactive.";
        return new InputException(point.Place, $"{what} has no value for {name}. {rule}");
    }

    private static double[] Read(Variable variable, Node value, string what, Reading? reading)
    {
        // One value stands for every element of an array.
        var elements = variable.IsArray && value is ListNode list
            ? ElementsOf(variable, list, what).Select(element => EvaluateFormula(variable, element, what, reading))
            : Enumerable.Repeat(EvaluateFormula(variable, value, what, reading), variable.Size);
        double[] values = [.. elements.Select((element, i) => ReadElement(variable, i, element, what))];
        if (variable.Kind == VariableKind.Permutation && !value.IsNull && values.Distinct().Count() < values.Length)
        {
            throw new InputException(value.Place, $"{what} must hold each of 0 to {variable.Size - 1} once, but repeats one.");
        }

        return values;
    }

    private static IEnumerable<Node> ElementsOf(Variable variable, ListNode list, string what)
    {
        if (variable.Columns == 0)
        {
            return list.Items.Count == variable.Size
                ? list.Items
                : throw new InputException(list.Place, $"{what} must have {variable.Size} values, but has {list.Items.Count}.");
        }

        var (_, rows, columns) = variable.Shape;
        var misfit = list.Items.Count != rows
            ? list
            : list.Items.FirstOrDefault(row => row is not ListNode cells || cells.Items.Count != columns);
        return misfit is null
            ? list.Items.SelectMany(row => row.AsItems())
            : throw new InputException(misfit.Place, $"{what} must be a list of {rows} rows, each a list of {columns} values.");
    }

    private static Node EvaluateFormula(Variable variable, Node element, string what, Reading? reading) =>
        variable.Kind == VariableKind.Choice || variable.IsBoolean || element.IsNull
            ? element
            : element.EvaluateFormulas(what, reading);

    private static double ReadElement(Variable variable, int index, Node element, string what)
    {
        // A choice may be spelt "null".
        if (element is ScalarNode { IsNull: true } blank && variable.FindChoice(blank.Text) is null)
        {
            return double.NaN;
        }

        var value = variable switch
        {
            { IsBoolean: true } => ReadBoolean(element, what),
            { Kind: VariableKind.Choice } => IndexOfChoice(variable, element, what),
            { IsFixed: true } => element.AsNumber(what) + 0.0,
            _ => ReadNumber(variable, index, element, what),
        };
        if (variable.IsFixed && value != variable.Min[index])
        {
            throw element.Mismatch(what, "the value that it is fixed at", " Leave it out, or give the variable a range.");
        }

        return value;
    }

    private static double ReadBoolean(Node element, string what) => element.AsText(what).Trim() switch
    {
        "0" => 0,
        "1" => 1,
        _ => element.AsFlag(what) ? 1 : 0,
    };

    private static double ReadNumber(Variable variable, int index, Node element, string what)
    {
        var ladder = variable.Ladders?[index];
        if (variable.Kind == VariableKind.Real && ladder?.Match(element.AsNumber(what)) is { } matched)
        {
            return matched;
        }

        var min = ladder?.First ?? Math.Max(variable.Min[index], -Limits.Bound);
        var max = ladder?.Last ?? Math.Min(variable.Max[index], Limits.Bound);

        // Adding zero turns −0 into 0, since processors disagree on the minimum of −0 and 0.
        var value = variable.Kind == VariableKind.Real
            ? element.AsNumber(what, min, max) + 0.0
            : element.AsWhole(what, (long)min, (long)max);
        if (variable.IsLog && max > 0 && value <= 0)
        {
            throw element.Mismatch(what, "above 0, since it is on a log scale");
        }

        return ladder is null ? value : ladder.Match(value) ?? throw Between(ladder, value, element, what);
    }

    private static InputException Between(Ladder ladder, double value, Node element, string what)
    {
        var nearest = ladder.LevelOf(value);
        var below = Math.Clamp(ladder.At(nearest) < value ? nearest : nearest - 1, 0, ladder.Count - 2);
        var required = ladder is Steps ? "on one of its steps" : "in its series";
        var hint = Invariant($" The nearest values are {ladder.At(below)} and {ladder.At(below + 1)}.");
        return element.Mismatch(what, required, hint);
    }

    private static int IndexOfChoice(Variable variable, Node element, string what)
    {
        var text = element.AsText(what);
        if (variable.FindChoice(text) is { } index)
        {
            return index;
        }

        var texts = variable.Choices.Select(choice => choice.Text);
        var listed = variable.Choices.Count <= MostListedChoices ? string.Join(", ", texts) : "its choices";
        throw element.Mismatch(what, $"one of {listed}", Suggestion.Hint(text, texts));
    }
}
