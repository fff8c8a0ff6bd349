using OptCluster.Model;
using OptCluster.Reports.Text;

namespace OptCluster.Reports;

/// <summary>Whether the bounds of the variables may be what holds an answer back.</summary>
internal static class BoundsCheck
{
    private const double NearBound = 1e-6;

    public static Check Of(SearchSpace space, Solution best)
    {
        var atBound = space.Variables
            .Where(variable => variable.Kind is VariableKind.Real or VariableKind.Integer)
            .SelectMany(variable => ElementsAtBound(variable, best))
            .ToList();
        if (atBound.Count == 0)
        {
            return new Check(Tone.Good, "No variable is at a bound");
        }

        return new Check(
            Tone.Doubtful,
            $"{Figures.Count(atBound.Count, "variable")} at a bound",
            $"Wider bounds on {Checks.Names(atBound)} may give a better answer.");
    }

    private static IEnumerable<string> ElementsAtBound(Variable variable, Solution point) =>
        Elements.Flatten([KeyValuePair.Create(variable.Name, point.Variables[variable.Name])])
            .Where((element, i) => IsAtBound(element.Value.GetDouble(), variable.Min[i], variable.Max[i], variable.Kind))
            .Select(element => element.Name);

    /// <summary>A fixed variable, or an integer with only two values, is always at a bound, and so does not count.</summary>
    private static bool IsAtBound(double value, double min, double max, VariableKind kind)
    {
        if (kind == VariableKind.Integer)
        {
            return max - min > 1 && (value == min || value == max);
        }

        var distance = Math.Min(value - min, max - value);
        var scale = Math.Min(max - min, Math.Max(1e-3, Math.Abs(value)));
        return min < max && distance <= NearBound * scale;
    }
}
