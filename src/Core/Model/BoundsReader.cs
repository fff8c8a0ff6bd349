using System.Text.RegularExpressions;
using OptCluster.Formulas.Parsing;
using OptCluster.Formulas.Terms;
using OptCluster.Input;
using OptCluster.Input.Documents;

namespace OptCluster.Model;

/// <summary>Reads a <c>min</c> or a <c>max</c> for each element of a variable. One that is absent or infinite is open.</summary>
internal static partial class BoundsReader
{
    /// <summary>The shape that a list of bounds gives a variable without a <c>size</c>.</summary>
    public static Shape? ShapeOf(Node? bound) => bound switch
    {
        ListNode { Items: [ListNode row, ..] rows } when (long)rows.Count * row.Items.Count is > 0 and <= Limits.Dimensions =>
            Shape.Matrix(rows.Count, row.Items.Count),
        ListNode list => Shape.Array(list.Items.Count),
        _ => null,
    };

    public static double[] Read(Section settings, string key, VariableKind kind, Shape shape)
    {
        var what = settings.NameOf(key);
        var open = key == "min" ? double.NegativeInfinity : double.PositiveInfinity;

        double ReadOne(Node bound)
        {
            if (bound is ScalarNode scalar && Infinity().Match(scalar.Text) is { Success: true } infinity)
            {
                var isOpen = infinity.Groups["minus"].Success == (open < 0);
                return isOpen ? open : throw bound.Mismatch(what, open < 0 ? "a number or -inf" : "a number or inf");
            }

            if (ChoiceReader.IsNothing(bound))
            {
                var infinite = open < 0 ? "-inf" : "inf";
                throw bound.Mismatch(what, "a number", $" For no bound, leave {key} out, or write {infinite}.");
            }

            // Adding zero turns -0 into 0.
            var number = bound.EvaluateFormulas(what, settings.Reading);
            return kind == VariableKind.Integer
                ? number.AsWhole(what, -Limits.IntegerBound, Limits.IntegerBound)
                : number.AsNumber(what, -Limits.Bound, Limits.Bound) + 0.0;
        }

        return settings.Find(key) switch
        {
            null => [.. Enumerable.Repeat(open, shape.Length)],
            ListNode { Items.Count: 0 } =>
                throw settings.Refuse(key, "is an empty list. Give a number, or one for each element."),
            ListNode list when shape.Rank == 2 => ReadMatrix(list, shape, what, ReadOne),
            ListNode list when list.Items.Count != shape.Length => throw settings.Refuse(
                key, $"must have a number for each of the {shape.Length} elements, but has {list.Items.Count}."),
            ListNode list => [.. list.Items.Select(ReadOne)],
            var single => [.. Enumerable.Repeat(ReadOne(single), shape.Length)],
        };
    }

    /// <summary>A list of rows or, as in NumPy, one row that stands for them all.</summary>
    private static double[] ReadMatrix(ListNode list, Shape shape, string what, Func<Node, double> readOne)
    {
        bool IsRow(Node row) => row is ListNode { Items: [ScalarNode, ..] cells } && cells.Count == shape.Columns;

        if (IsRow(list))
        {
            double[] row = [.. list.Items.Select(readOne)];
            return [.. Enumerable.Repeat(row, shape.Rows).SelectMany(each => each)];
        }

        if (list.Items.Count != shape.Rows || !list.Items.All(IsRow))
        {
            throw new InputException(
                list.Place,
                $"{what} must be one number, a list with one for each of the {shape.Columns} columns, "
                    + $"or a list of {shape.Rows} such rows.");
        }

        return [.. list.Items.SelectMany(row => row.AsItems()).Select(readOne)];
    }

    [GeneratedRegex(@"^\s*(?:\+|(?<minus>[-−]))?(?:(?:np\.|numpy\.|math\.|\.)?(?i:inf|infinity)|∞)\s*$")]
    private static partial Regex Infinity();
}
