using System.Text.RegularExpressions;
using OptCluster.Formulas.Parsing;
using OptCluster.Formulas.Terms;
using OptCluster.Input;
using OptCluster.Input.Documents;

namespace OptCluster.Model;

/// <summary>Reads a variable that is fixed at a number, a boolean, a text, or an array of numbers or booleans.</summary>
internal sealed partial class FixedValueReader(Section problem, MapNode declared)
{
    private const string Forms = "like {min: 0, max: 1} or {type: choice, values: [a, b]}, or a fixed value";

    private static readonly string[] TypeNames = ["real", "float", "integer", "int", "boolean", "bool", "binary"];

    private readonly HashSet<string> names = [.. declared.Entries.Select(entry => entry.Key.Text)];

    /// <summary>A value without the key <c>value</c>. It may be a slip for a range, a choice or a type.</summary>
    public Variable ReadBare(string name, Node value, string what)
    {
        var hint = value switch
        {
            { IsNull: true } => "",
            ListNode { Items: [ScalarNode, ScalarNode] } =>
                " For a range write {min: …, max: …}, for a choice {values: […]}, and for a fixed array {value: […]}.",
            ScalarNode { IsQuoted: false } word when TypeNames.Contains(word.Text) =>
                " A type is written as in {type: boolean}. If it is a text, put it in quotes.",
            ScalarNode { IsQuoted: false } word when word.Text != name && names.Contains(word.Text) =>
                " To make it follow another variable, move it to let. If it is a text, put it in quotes.",
            _ => null,
        };
        if (hint is not null)
        {
            throw value.Mismatch(what, Forms, hint);
        }

        var variable = Read(name, value, what);
        if (value is ListNode)
        {
            problem.Reading.Warn(
                value.Place,
                "choice",
                $"{what} is a plain list, which fixes it at that whole array. "
                    + "To choose among the items, write {values: […]}. If the array is what you mean, write {value: […]}.");
        }

        return variable;
    }

    public Variable Read(string name, Node value, string what)
    {
        var shape = BoundsReader.ShapeOf(value) ?? Shape.Scalar;
        var rows = shape.Rank == 2 ? value.AsItems() : [value];
        if (shape.Length == 0 || rows.Any(row => row.AsItems().Count != shape.Columns))
        {
            throw new InputException(value.Place, $"{what} must be one value, a list, or a list of equally long rows.");
        }

        Node[] cells = [.. rows.SelectMany(row => row.AsItems())];
        if (Array.TrueForAll(cells, ChoiceReader.IsBoolean))
        {
            double[] flags = [.. cells.Select(cell => cell.AsFlag(what) ? 1 : 0)];
            var switches = VariableReader.Shaped(name, VariableKind.Integer, shape, flags, flags);
            return switches with { IsFixed = true, IsBoolean = true };
        }

        var choices = Array.ConvertAll(cells, cell => ReadCell(cell, what));
        if (Array.TrueForAll(choices, choice => choice.Number is not null))
        {
            double[] numbers = [.. choices.Select(choice => choice.Number.GetValueOrDefault() + 0.0)];
            return VariableReader.Shaped(name, VariableKind.Real, shape, numbers, numbers) with
            {
                IsFixed = true,
                IsSentAsReal = Array.Exists(choices, choice => choice.IsSentAsReal),
            };
        }

        return shape.Rank == 0
            ? Variable.OneOf(name, choices) with { IsFixed = true }
            : throw value.Mismatch(what, Forms, " A fixed list holds numbers or booleans. For a choice, write {values: […]}.");
    }

    [GeneratedRegex(@"^[\p{L}\p{N}_./][\p{L}\p{M}\p{N}_./\\-]*( [\p{L}\p{M}\p{N}_./\\-]+)*$")]
    private static partial Regex Words();

    // A range, a date or a part number such as 1-10, 0..1 or 0 to 1, and the words for numbers that are not finite.
    [GeneratedRegex(@"^-?[0-9.]+\s*(-|\.\.|to)\s*-?[0-9]|^[-+]?\.?(?i:inf|infinity|nan)$")]
    private static partial Regex Ambiguous();

    // A number and a unit, such as 5 mm, 9.8 m/s2 or 5mm. A part number such as 6061T6 is none.
    [GeneratedRegex(@"^(?<number>[-+]?\.?[0-9][0-9.]*(?:[eE][-+]?[0-9]+)?)(?: +(?<unit>[\p{L}°%].*)|(?<unit>[\p{L}°%]+))$")]
    private static partial Regex Quantity();

    /// <summary>A number, a formula of constants, or else a text.</summary>
    private Choice ReadCell(Node cell, string what)
    {
        const string QuoteIt = " If it is a text, put it in quotes.";
        if (cell is not ScalarNode { IsNull: false } scalar)
        {
            throw cell.Mismatch(what, "a number, a text, true or false");
        }

        var choice = ChoiceReader.Read(scalar, problem.Reading.Edition);
        if (choice.Number is not null)
        {
            return choice with { Number = scalar.AsNumber(what, -Limits.Bound, Limits.Bound) };
        }

        if (scalar.IsQuoted || ChoiceReader.IsBoolean(scalar) || NodeValues.TryParseNumber(scalar.Text, out _))
        {
            return choice;
        }

        if (Ambiguous().IsMatch(scalar.Text))
        {
            throw scalar.Mismatch(what, Forms, QuoteIt);
        }

        try
        {
            var number = scalar.EvaluateFormulas(what, problem.Reading).AsNumber(what, -Limits.Bound, Limits.Bound);
            return choice with { Number = number, IsSentAsReal = !ConstantFormulas.IsWhole(scalar, what) };
        }
        catch (InputException) when (Quantity().Match(scalar.Text) is { Success: true, Groups: var parts })
        {
            var mend = $" For a number with a unit, write {{value: {parts["number"]}, unit: {parts["unit"]}}}.";
            throw scalar.Mismatch(what, Forms, mend + QuoteIt);
        }
        catch (InputException)
        {
            var followsVariable = scalar.Text.AsSpan().ContainsAny("+-*/")
                && WrittenFormulas.NamesIn(scalar).Any(names.Contains);
            var hint = followsVariable ? " To make it follow other variables, move it to let." : "";
            return Words().IsMatch(scalar.Text) && !followsVariable ? choice : throw scalar.Mismatch(what, Forms, hint + QuoteIt);
        }
    }
}
