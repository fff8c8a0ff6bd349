using OptCluster.Evaluations;
using OptCluster.Grains;
using OptCluster.Model;
using OptCluster.Programs;

namespace OptCluster.Client.Output;

/// <summary>
/// <c>evaluations.csv</c>: a job's journal, a row for each evaluation.
/// It is fetched a page at a time, so its size does not matter.
/// </summary>
internal sealed class EvaluationsFile(JobClient jobs, string id, OutputProblem problem)
{
    public const string Name = "evaluations.csv";

    private const int NumbersPerPage = 200_000;
    private const int MostRowsPerPage = 10_000;

    private readonly IScorer formulas = problem.Formulas.CreateScorer(new ScorerContext(0));

    public async Task Write(TextWriter writer)
    {
        writer.WriteRow(Header().Select(Csv.Cell));
        var rows = Math.Clamp(NumbersPerPage / (problem.Space.Dimensions + problem.Layout.Width), 1, MostRowsPerPage);
        var page = await jobs.Journal(id, after: null, rows);
        while (page is [.., var last])
        {
            var scored = await Score(page);
            foreach (var (row, entry) in page.Index())
            {
                writer.WriteRow(Cells(entry, scored.ScoreOf(row)));
            }

            page = await jobs.Journal(id, after: last.Work, rows);
        }
    }

    private static IEnumerable<string> ColumnsOf(string name, int size, bool isArray) =>
        isArray ? Enumerable.Range(0, size).Select(index => $"{name}[{Csv.Cell(index)}]") : [name];

    /// <summary>
    /// Variables and outputs keep their names. Any other column gets underscores appended until its name is unique.
    /// </summary>
    private IEnumerable<string> Header()
    {
        string[] given =
        [
            .. problem.Space.Variables.SelectMany(variable => Enumerable.Range(0, variable.Size).Select(variable.NameOf)),
            .. problem.Outputs.Outputs.SelectMany(output => ColumnsOf(output.Name, output.Size, output.IsArray)),
        ];
        HashSet<string> taken = [.. given];
        string Unique(string name) => taken.Add(name) ? name : Unique($"{name}_");

        var objectives = problem.Objectives.Select(objective => objective.Name);
        string[] after = [.. objectives, "feasible", "seconds", "cached", "error"];
        return [Unique("island"), Unique("sequence"), .. given, .. after.Select(Unique)];
    }

    /// <summary>The journal has only the outputs, from which the objectives and constraints follow.</summary>
    private async Task<Population> Score(JournalEntry[] page)
    {
        var points = problem.NewPopulation(page.Length);
        foreach (var (row, entry) in page.Index())
        {
            entry.Work.Values.CopyTo(points.GenesOf(row));
            entry.Outcome.Outputs.CopyTo(points.ScoreOf(row).Outputs);
        }

        var batch = new ScoringBatch(problem.Space, problem.Layout);
        batch.LoadValues(points);
        await formulas.Score(batch);
        return points;
    }

    private List<string> Cells(JournalEntry entry, Score score)
    {
        var (work, outcome, isRepeat) = entry;
        var values = problem.Space.BlankInactive(work.Values);
        double[] results = [.. score.Objectives, .. score.Constraints];
        var error = outcome.Error ?? (results.All(double.IsFinite) ? null : "an objective or a constraint is NaN or infinite");
        var isFeasible = error is null
            && score.Constraints.ToArray().Index().All(each => problem.Constraints[each.Index].ReportedExcess(each.Item) <= 0);
        return
        [
            Csv.Cell(work.Island),
            Csv.Cell(work.Sequence),
            .. problem.Space.Variables.SelectMany(variable => values.Skip(variable.Offset).Take(variable.Size), Cell),
            .. score.Outputs.ToArray().Select(output => Csv.Cell(output)),
            .. results.Take(problem.Objectives.Length).Select(objective => Csv.Cell(error is null ? objective : null)),
            isFeasible ? "true" : "false",
            Csv.Cell(outcome.Seconds),
            isRepeat ? "true" : "false",
            Csv.Cell(error ?? ""),
        ];
    }

    private static string Cell(Variable variable, double value)
    {
        if (double.IsNaN(value))
        {
            return "";
        }

        var isText = variable.Kind == VariableKind.Choice && variable.Choices[(int)value].Number is null;
        var text = ValueText.Of(variable, value);
        return isText ? Csv.Cell(text) : text;
    }
}
