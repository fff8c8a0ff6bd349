using System.Text.Json;
using OptCluster.Model;
using OptCluster.Reports.Text;

namespace OptCluster.Reports;

/// <summary>Whether the bounds of the variables may be what holds an answer back.</summary>
internal static class BoundsCheck
{
    private const double NearBound = 1e-6;

    public static Check Of(SearchSpace space, Solution best)
    {
        var atBound = ElementsAtBound(space, best);
        if (atBound.Count == 0)
        {
            return new Check(Tone.Good, "No variable is at a bound");
        }

        return new Check(
            Tone.Doubtful,
            $"{Figures.Count(atBound.Count, "variable")} at a bound",
            $"Wider bounds on {Checks.Names(atBound)} may give a better answer.");
    }

    private static List<string> ElementsAtBound(SearchSpace space, Solution point) =>
    [
        .. from variable in space.Variables
           where variable.Kind is VariableKind.Real or VariableKind.Integer
           from element in Elements.Of(variable, point).Index()
           let value = element.Item.Value
           where value.ValueKind == JsonValueKind.Number && IsAtBound(variable, element.Index, value.GetDouble())
           select element.Item.Name,
    ];

    /// <summary>A variable with only one value or two is always at a bound, and so does not count.</summary>
    private static bool IsAtBound(Variable variable, int element, double value)
    {
        var (min, max) = (variable.Min[element], variable.Max[element]);
        if (variable.GeneKind == VariableKind.Integer)
        {
            var values = variable.Ladders?[element].Count ?? (max - min + 1);
            return values > 2 && (value == min || value == max);
        }

        var distance = Math.Min(value - min, max - value);
        var range = variable.IsOpen(element) ? variable.StartMagnitude(element) : max - min;
        var scale = variable.IsLog ? Math.Abs(value) : Math.Max(1e-3, Math.Abs(value));
        return min < max && distance <= NearBound * Math.Min(range, scale);
    }
}
