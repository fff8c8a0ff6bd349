using System.Text.RegularExpressions;
using OptCluster.Model;
using OptCluster.Running;

namespace OptCluster.Bench.Quality;

/// <summary>
/// Whether the unit of one constraint changes the cost of solving CEC2006's problems that have no equality.
/// </summary>
internal static partial class UnitTable
{
    private const int Seeds = 15;
    private static readonly string[] Factors = ["1e6", "1e-6"];

    public static async Task Print()
    {
        Table.Begin(
            $"CEC2006 in other units, evaluations to the target, median of {Seeds} seeds",
            ["Problem", "As formulas", "Largest change", "As outputs", "Largest change", "Runs that missed the target"]);
        var folder = Path.Combine(Folders.Repository, "tests", "cases", "cec2006");
        foreach (var path in Directory.GetFiles(folder).Order(StringComparer.Ordinal))
        {
            var text = await File.ReadAllTextAsync(path);
            if (!text.Contains("==", StringComparison.Ordinal))
            {
                var formulas = await Compare(text, job => job);
                var outputs = await Compare(text, AsOutputs);
                var misses = $"{formulas.Misses + outputs.Misses}";
                Table.Row([Path.GetFileNameWithoutExtension(path), .. formulas.Cells, .. outputs.Cells, misses]);
            }
        }
    }

    private static async Task<(string[] Cells, int Misses)> Compare(string text, Func<Job, Job> adapt)
    {
        List<JobResult[]> runs = [];
        foreach (var variant in InOtherUnits(text).Prepend(text))
        {
            var job = adapt(Job.Parse(variant));
            Task<JobResult> Solve(int seed) => Task.Run(() => new InProcessRun(job.WithSeed(seed)).Finish().AsTask());
            runs.Add(await Task.WhenAll(Enumerable.Range(Trials.FirstSeed, Seeds).Select(Solve)));
        }

        var medians = runs.ConvertAll(results => results.Select(result => (double)result.Evaluations).Median());
        var change = medians.Max(median => Math.Abs((median / medians[0]) - 1));
        var misses = runs.Sum(results => results.Count(result => result.StopReason != "target"));
        return ([$"{medians[0]:N0}", $"{100 * change:F1}%"], misses);
    }

    /// <summary>The job with each constraint in turn multiplied by each factor.</summary>
    private static IEnumerable<string> InOtherUnits(string text) =>
        from Match line in ConstraintLine().Matches(text)
        from factor in Factors
        select text.Remove(line.Index, line.Length).Insert(line.Index, line.Result($"- {factor} * ($1) $2 {factor} * ($3)"));

    private static Job AsOutputs(Job job) =>
        new(job.Name, job.Spec with { Problem = new Opaque(job.Problem) }, job.AlgorithmSettings);

    [GeneratedRegex("- (?<=^ +- )(.*) ([<>]=) (.*)", RegexOptions.Multiline)]
    private static partial Regex ConstraintLine();

    /// <summary>A problem whose constraints are known only from evaluations, as a program's outputs are.</summary>
    private sealed class Opaque(Problem formulas)
        : Problem(formulas.Space, formulas.Objectives, [.. formulas.Constraints.Select(each => each with { Size = 0 })])
    {
        public override IScorer CreateScorer(ScorerContext context) => formulas.CreateScorer(context);
    }
}
