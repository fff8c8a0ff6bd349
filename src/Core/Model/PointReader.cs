using OptCluster.Formulas.Parsing;
using OptCluster.Input;
using OptCluster.Input.Documents;

namespace OptCluster.Model;

/// <summary>Reads a point that the user wrote as name → value, and checks it against the variables.</summary>
internal static class PointReader
{
    private const int MostListedChoices = 20;

    public static double[] Read(SearchSpace space, Node point, string what)
    {
        var given = ValuesOf(point, what, [.. space.Variables.Select(variable => variable.Name)]);
        return [.. space.Variables.SelectMany((variable, i) => Read(variable, given[i], $"{variable.Name} in {what}"))];
    }

    /// <summary>The point's value for each of the names. It must have those names and no others.</summary>
    public static Node[] ValuesOf(Node point, string what, params string[] names)
    {
        var given = point.AsMap(what).Entries.ToDictionary(entry => entry.Key.Text);
        if (given.Keys.Except(names).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                given[unknown].Key.Place,
                $"{what} names {NodeValues.Quote(unknown)}, which is not a variable.{Suggestion.Hint(unknown, names)}");
        }

        return Array.ConvertAll(names, name => given.GetValueOrDefault(name)?.Value
            ?? throw new InputException(point.Place, $"{what} has no value for {name}. A starting point needs every variable."));
    }

    private static double[] Read(Variable variable, Node value, string what)
    {
        if (variable.Kind != VariableKind.Choice)
        {
            value = value.EvaluateFormulas(what);
        }

        // One number stands for every element of an array.
        var elements = variable.IsArray && value is ListNode list ? list.Items : [.. Enumerable.Repeat(value, variable.Size)];
        if (elements.Count != variable.Size)
        {
            throw new InputException(value.Place, $"{what} must have {variable.Size} values, but has {elements.Count}.");
        }

        double[] values = [.. elements.Select((element, i) => ReadElement(variable, i, element, what))];
        if (variable.Kind == VariableKind.Permutation && values.Distinct().Count() < values.Length)
        {
            throw new InputException(value.Place, $"{what} must hold each of 0 to {variable.Size - 1} once, but repeats one.");
        }

        return values;
    }

    private static double ReadElement(Variable variable, int index, Node element, string what) => variable.Kind switch
    {
        // Adding zero turns −0 into 0, since processors disagree on the minimum of −0 and 0.
        VariableKind.Real => element.AsNumber(what, variable.Min[index], variable.Max[index]) + 0.0,
        VariableKind.Choice => IndexOfChoice([.. variable.Choices], element, what),
        _ => element.AsWhole(what, (long)variable.Min[index], (long)variable.Max[index]),
    };

    private static int IndexOfChoice(Choice[] choices, Node element, string what)
    {
        var text = element.AsText(what);
        var index = Array.FindIndex(choices, choice => choice.Text == text);
        if (index < 0 && NodeValues.TryParseNumber(text, out var number))
        {
            index = Array.FindIndex(choices, choice => choice.Number == number);
        }

        if (index < 0)
        {
            var texts = choices.Select(choice => choice.Text);
            var listed = choices.Length <= MostListedChoices ? string.Join(", ", texts) : "its choices";
            throw element.Mismatch(what, $"one of {listed}", Suggestion.Hint(text, texts));
        }

        return index;
    }
}
