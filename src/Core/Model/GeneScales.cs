using OptCluster.Input;
using OptCluster.Model.Scales;

namespace OptCluster.Model;

/// <summary>Chooses how each element of a variable is searched.</summary>
internal static class GeneScales
{
    // These keep the ratio of any legal value to the typical one finite.
    private const double LeastTypical = 1e-150;
    private const double LeastMagnitude = 1e-300;

    /// <summary>Null if the element's gene is its value, or its value rounded.</summary>
    public static GeneScale? For(Variable variable, int element, IEnumerable<double> exactValues)
    {
        var (min, max) = (variable.Min[element], variable.Max[element]);
        var isOpen = variable.IsOpen(element);
        var isCurved = (isOpen || variable.IsLog) && min < max;
        if (variable.Ladders?[element] is { } ladder)
        {
            if (!isCurved || ladder.Count == 1)
            {
                return new LevelScale(ladder);
            }

            Curve curve = isOpen
                ? new OpenCurve(Typical(variable, element, ladder.StepAt(0)), variable.IsLog)
                : LogCurve.Between(min, max);
            return new UnevenScale(ladder, curve, variable.IsLog, exactValues);
        }

        return !isCurved ? null
            : isOpen ? Open(variable, element, [.. exactValues])
            : new CurvedScale(LogCurve.Between(min, max), min, max, exactValues);
    }

    private static CurvedScale Open(Variable variable, int element, double[] exactValues)
    {
        var (min, max) = (variable.Min[element], variable.Max[element]);
        var typical = Typical(variable, element, LeastTypical);

        // An open end lies far beyond the typical value, the other end and every value that must be reached.
        double[] reached = [typical, .. new[] { min, max }.Where(double.IsFinite), .. exactValues];
        var far = Math.Min(reached.Max(Math.Abs) * OpenCurve.Reach, Limits.Bound);
        var nearest = reached.Min(Math.Abs);
        var near = Math.Min(Math.Max(nearest / OpenCurve.Reach, LeastMagnitude), nearest);
        var least = double.IsFinite(min) ? min : variable.IsLog && max > 0 ? near : -far;
        return new CurvedScale(new OpenCurve(typical, variable.IsLog), least, double.IsFinite(max) ? max : far, exactValues);
    }

    /// <summary>The magnitude that an open range is searched around. It is negative only for a negative log scale.</summary>
    private static double Typical(Variable variable, int element, double least)
    {
        var fromStart = variable.Magnitudes?[element] ?? 0;
        var nearestToOne = Math.Abs(Math.Clamp(variable.Max[element] > 0 ? 1 : -1, variable.Min[element], variable.Max[element]));
        var magnitude = fromStart > 0 ? fromStart : nearestToOne > 0 ? nearestToOne : 1;
        var sign = variable.IsLog && variable.Max[element] < 0 ? -1 : 1;
        return sign * Math.Max(magnitude, least);
    }
}
