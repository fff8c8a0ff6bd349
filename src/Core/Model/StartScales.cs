using OptCluster.Input;
using OptCluster.Input.Documents;

namespace OptCluster.Model;

/// <summary>Fits a search space to the job's starts: they set the scale of open bounds, and must be reached exactly.</summary>
internal static class StartScales
{
    public static SearchSpace Apply(SearchSpace space, Section problem, MapNode declared)
    {
        var open = space.Variables.FirstOrDefault(IsOpen);
        if (open is null && !space.Variables.Any(variable => variable.IsLog))
        {
            return space;
        }

        var written = problem.Find("start")?.AsItems() ?? [];
        if (open is not null && written.Count == 0)
        {
            var side = open.Max.Any(double.IsInfinity) ? "max" : "min";
            throw new InputException(
                declared.Entries.First(entry => entry.Key.Text == open.Name).Value.Place,
                $"{problem.NameOf("variables")}.{open.Name} has no finite {side}, so the job needs a start to set its scale. "
                    + $"Give it both min and max, or add a first guess for every variable, as in start: [{{{open.Name}: 1}}].");
        }

        // Too many starts are refused later, once the size of a score is known.
        var most = (int)Math.Min(Limits.Starts, Limits.IslandNumbers / space.Dimensions);
        double[][] starts = [.. written.Take(most).Select((point, i) => PointReader.ReadGiven(space, point, NameOfStart(i)))];
        var scaled = space.Variables.Select(each => IsOpen(each) ? each with { Magnitudes = MagnitudesOf(each, starts) } : each);
        return new SearchSpace(scaled, starts);
    }

    public static string NameOfStart(int index) => $"point {index + 1} of problem.start";

    private static bool IsOpen(Variable variable) => Enumerable.Range(0, variable.Size).Any(variable.IsOpen);

    /// <summary>Each element's largest magnitude among the starts. One that is always 0 takes the largest of its array.</summary>
    private static double[] MagnitudesOf(Variable variable, double[][] starts)
    {
        double Largest(int gene) => starts.Max(start => double.IsNaN(start[gene]) ? 0 : Math.Abs(start[gene]));

        double[] own = [.. Enumerable.Range(variable.Offset, variable.Size).Select(Largest)];
        var largest = own.Max();
        return Array.ConvertAll(own, magnitude => magnitude > 0 ? magnitude : largest);
    }
}
