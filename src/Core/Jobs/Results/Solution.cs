using System.Text.Json;
using System.Text.Json.Serialization;
using OptCluster.Numerics;

namespace OptCluster;

/// <summary>A point and what it scored.</summary>
public sealed record Solution
{
    /// <summary>Each variable's value: a number, a text, a boolean or an array. An inactive one is null.</summary>
    public required IReadOnlyDictionary<string, JsonElement> Variables { get; init; }

    /// <summary>Each objective's value.</summary>
    public required IReadOnlyDictionary<string, double> Objectives { get; init; }

    /// <summary>Whether every constraint is met.</summary>
    public bool Feasible { get; init; }

    /// <summary>The sum of the amounts by which constraints are missed.</summary>
    public double Violation { get; init; }

    /// <summary>How each constraint stands.</summary>
    public required IReadOnlyList<ConstraintResult> Constraints { get; init; }

    /// <summary>A program's outputs and the scalar <c>let</c> values.</summary>
    public required IReadOnlyDictionary<string, JsonElement> Outputs { get; init; }

    /// <summary>The result's units, so that a point can be shown by itself. The JSON has them only once.</summary>
    internal IReadOnlyDictionary<string, string>? Units { get; init; }

    /// <summary>Whether a variable's <c>when</c> holds. A variable without one is always active.</summary>
    /// <exception cref="ArgumentException">There is no such name.</exception>
    public bool IsActive(string name) => Find(name).ValueKind != JsonValueKind.Null;

    /// <summary>
    /// A variable, an objective or an output that is one number. A boolean is 1 or 0. An inactive variable is NaN, and so is an
    /// output that is not finite.
    /// </summary>
    /// <exception cref="ArgumentException">There is no such name, or it is not a number.</exception>
    public double Number(string name) =>
        !Variables.ContainsKey(name) && Objectives.TryGetValue(name, out var objective) ? objective : ToNumber(Find(name), name);

    /// <summary>The same as <see cref="Number"/>, for an integer.</summary>
    /// <exception cref="ArgumentException">There is no such name, or it is not a whole number.</exception>
    public long WholeNumber(string name) => ExactInteger.From(Number(name), name);

    /// <summary>The value of a boolean or a binary variable; false if it is inactive.</summary>
    /// <exception cref="ArgumentException">There is no such name, or it is neither true nor false.</exception>
    public bool Flag(string name) => Evaluation.ToFlag(Number(name), name);

    /// <summary>The value of a choice; empty if it is inactive.</summary>
    /// <exception cref="ArgumentException">There is no such name.</exception>
    public string Text(string name) => ToText(Find(name));

    /// <summary>The same as <see cref="Numbers"/>, for an array of choices.</summary>
    /// <exception cref="ArgumentException">There is no such name, or it is not an array.</exception>
    public string[] Texts(string name) => [.. ElementsOf(name).Select(ToText)];

    /// <summary>A variable or an output that is an array; empty if it is inactive. A matrix is given row after row.</summary>
    /// <exception cref="ArgumentException">There is no such name, or it is not an array.</exception>
    public double[] Numbers(string name) => [.. ElementsOf(name).Select(element => ToNumber(element, name))];

    /// <summary>The same as <see cref="Numbers"/>, for a permutation, a tour or an array of integers.</summary>
    /// <exception cref="ArgumentException">There is no such name, or it is not an array of whole numbers.</exception>
    public long[] WholeNumbers(string name) => Array.ConvertAll(Numbers(name), number => ExactInteger.From(number, name));

    private static string ToText(JsonElement value) =>
        value.ValueKind is JsonValueKind.True or JsonValueKind.False ? value.GetRawText() : value.ToString();

    private static IEnumerable<JsonElement> Flatten(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? value.EnumerateArray().SelectMany(Flatten) : [value];

    private static double ToNumber(JsonElement value, string name) => value.ValueKind switch
    {
        JsonValueKind.Number => value.GetDouble(),
        JsonValueKind.True => 1,
        JsonValueKind.False => 0,
        JsonValueKind.Null => double.NaN,
        _ => throw new ArgumentException(
            $"'{name}' is not a number: read a choice with Text, and an array with Numbers or WholeNumbers."),
    };

    private IEnumerable<JsonElement> ElementsOf(string name) => Find(name) switch
    {
        { ValueKind: JsonValueKind.Array } array => Flatten(array),
        { ValueKind: JsonValueKind.Null } when Variables.ContainsKey(name) => [],
        _ => throw new ArgumentException($"'{name}' is not an array: read it with Number, WholeNumber or Text."),
    };

    private JsonElement Find(string name)
    {
        if (Variables.TryGetValue(name, out var value) || Outputs.TryGetValue(name, out value))
        {
            return value;
        }

        var known = string.Join(", ", Variables.Keys.Concat(Outputs.Keys));
        throw new ArgumentException($"'{name}' is not one of the variables or outputs: {known}.");
    }
}

/// <summary>How one constraint stands at a point.</summary>
public sealed record ConstraintResult
{
    /// <summary>The constraint as it was written.</summary>
    public required string Text { get; init; }

    /// <summary>The room left before it is missed; negative where it is missed.</summary>
    public double Slack { get; init; }

    /// <summary>Whether it is met.</summary>
    public bool Met { get; init; }

    /// <summary>Whether it is met with next to no room for a constraint of its size; null in a result of version 1.0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? Binding { get; init; }
}
