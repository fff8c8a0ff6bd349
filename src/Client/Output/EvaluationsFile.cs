using OptCluster.Evaluations;
using OptCluster.Grains;
using OptCluster.Model;
using OptCluster.Programs;

namespace OptCluster.Client.Output;

/// <summary><c>evaluations.csv</c>: a job's journal, a row for each evaluation. It is fetched a page at a time, so its size does not matter.</summary>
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
        for (var page = await jobs.Journal(id, null, rows); page is [.., var last]; page = await jobs.Journal(id, last.Work, rows))
        {
            var scored = await Score(page);
            foreach (var (row, entry) in page.Index())
            {
                writer.WriteRow(Cells(entry, scored.ScoreOf(row)));
            }
        }
    }

    private static IEnumerable<string> ColumnsOf(string name, int size, bool isArray) =>
        isArray ? Enumerable.Range(0, size).Select(index => $"{name}[{Csv.Cell(index)}]") : [name];

    /// <summary>The user's names come as they are. One of ours, or an objective's, that would repeat one of them gets an underscore.</summary>
    private IEnumerable<string> Header()
    {
        string[] given =
        [
            .. problem.Space.Variables.SelectMany(variable => ColumnsOf(variable.Name, variable.Size, variable.IsArray)),
            .. problem.Outputs.Outputs.SelectMany(output => ColumnsOf(output.Name, output.Size, output.IsArray)),
        ];
        HashSet<string> taken = [.. given];
        string Free(string name) => taken.Add(name) ? name : Free($"{name}_");

        string[] after = [.. problem.Objectives.Select(objective => objective.Name), "feasible", "seconds", "cached", "error"];
        return [Free("island"), Free("sequence"), .. given, .. after.Select(Free)];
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
        batch.Load(points, 0, page.Length, firstSequence: 0);
        await formulas.Score(batch);
        return points;
    }

    private List<string> Cells(JournalEntry entry, Score score)
    {
        var (work, outcome, isRepeat) = entry;
        double[] results = [.. score.Objectives, .. score.Constraints];
        var error = outcome.Error ?? (results.All(double.IsFinite) ? null : "an objective or a constraint is NaN or infinite");
        var isFeasible = error is null && score.Constraints.ToArray().Index().All(each => problem.Excess(each.Index, each.Item) <= 0);
        return
        [
            Csv.Cell(work.Island),
            Csv.Cell(work.Sequence),
            .. problem.Space.Variables.SelectMany(variable => work.Values.Skip(variable.Offset).Take(variable.Size), Cell),
            .. score.Outputs.ToArray().Select(output => Csv.Cell(output)),
            .. results.Take(problem.Objectives.Length).Select(objective => Csv.Cell(error is null ? objective : null)),
            isFeasible ? "true" : "false",
            Csv.Cell(outcome.Seconds),
            isRepeat ? "true" : "false",
            Csv.Cell(error ?? ""),
        ];
    }

    private static string Cell(Variable variable, double value) => variable.Kind == VariableKind.Choice && variable.Choices[(int)value].Number is null
        ? Csv.Cell(ValueText.Of(variable, value))
        : ValueText.Of(variable, value);
}
