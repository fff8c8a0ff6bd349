using System.Text.Json;

namespace OptCluster;

/// <summary>A point and what it scored.</summary>
public sealed record Solution
{
    /// <summary>Each variable's value: a number, a text or an array.</summary>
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
}
