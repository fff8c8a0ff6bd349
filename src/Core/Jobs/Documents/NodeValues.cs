using System.Globalization;

namespace OptCluster.Jobs.Documents;

/// <summary>Reads a node as a value. Each method takes the words that name the node in an error.</summary>
internal static class NodeValues
{
    public static string AsText(this Node node, string what) =>
        node is ScalarNode scalar ? scalar.Text : throw node.Mismatch(what, "a single value");

    public static IReadOnlyList<Node> AsList(this Node node, string what) =>
        node is ListNode list ? list.Items : throw node.Mismatch(what, "a list");

    public static MapNode AsMap(this Node node, string what) => node as MapNode ?? throw node.Mismatch(what, "keys with values");

    public static double AsNumber(this Node node, string what, double min = double.MinValue, double max = double.MaxValue)
    {
        if (node is not ScalarNode scalar
            || !double.TryParse(scalar.Text.Replace("_", ""), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || !double.IsFinite(number))
        {
            throw node.Mismatch(what, "a finite number");
        }

        return number >= min && number <= max ? number : throw node.Mismatch(what, FormattableString.Invariant($"from {min} to {max}"));
    }

    public static long AsWhole(this Node node, string what, long min, long max)
    {
        if (node is not ScalarNode scalar
            || !decimal.TryParse(scalar.Text.Replace("_", ""), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || !decimal.IsInteger(number)
            || number < min
            || number > max)
        {
            throw node.Mismatch(what, FormattableString.Invariant($"a whole number from {min:N0} to {max:N0}"));
        }

        return (long)number;
    }

    public static bool AsFlag(this Node node, string what) => node.AsText(what).Trim().ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" => true,
        "FALSE" or "NO" or "OFF" => false,
        _ => throw node.Mismatch(what, "true or false"),
    };

    public static InputException Mismatch(this Node node, string what, string required)
    {
        var found = node switch
        {
            ScalarNode scalar => $"'{scalar.Text}'",
            ListNode => "a list",
            _ => "keys with values",
        };
        return new InputException(node.Place, $"{what} must be {required}, but is {found}.");
    }
}
