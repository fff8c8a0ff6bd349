using System.Text.Json;
using OptCluster.Grains;
using OptCluster.Model;
using OptCluster.Programs;
using OptCluster.Reports;
using OptCluster.Reports.Html;
using OptCluster.Reports.Text;

namespace OptCluster.Client.Output;

/// <summary>The files that a job's result is written to, whichever command asks for them.</summary>
internal static class ResultFiles
{
    public const string Result = "result.json";

    private const string History = "history.csv";
    private const string Front = "front.csv";

    /// <summary>Makes the folder, or says why it cannot be made.</summary>
    public static void MakeFolder(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"the folder '{folder}' cannot be made: {error.Message} Choose another with --out.");
        }
    }

    /// <summary>
    /// Writes the files, and returns their names. The result comes last, so whoever waits for it finds the rest in place.
    /// </summary>
    public static async Task<List<string>> Write(string folder, JobClient jobs, Job job, JobView view)
    {
        var result = view.ReadResult();
        List<(string Name, Action<TextWriter> Write)> files = [(History, writer => WriteHistory(writer, view, result))];
        if (result.Front.Count > 0)
        {
            files.Add((Front, writer => WriteFront(writer, job.Problem.Space, result.Front)));
        }

        if (job.Problem is UserCodeProblem problem)
        {
            void WriteEvaluations(TextWriter writer) =>
                new EvaluationsFile(jobs, view.Id, problem).Write(writer).GetAwaiter().GetResult();

            files.Add((EvaluationsFile.Name, WriteEvaluations));
        }

        files.Add((Page.FileName, writer => writer.Write(JobReport.Of(job, view))));
        files.Add((Result, writer => writer.WriteLine(view.ResultJson)));
        MakeFolder(folder);
        files.ForEach(file => AtomicFile.Write(Path.Combine(folder, file.Name), file.Write));
        return files.ConvertAll(file => file.Name);
    }

    private static void WriteHistory(TextWriter writer, JobView view, JobResult result)
    {
        string Objective(Fitness standing) => Csv.Cell(view.Orient(standing.Objective));

        var islands = Enumerable.Range(0, view.History.Max(entry => (int?)entry.Islands.Length) ?? 0).ToList();
        var figure = result.Front.Count > 0 ? "hypervolume" : "best";
        var islandColumns = islands.Select(island => $"island_{island}");
        writer.WriteRow(["evaluations", "generations", "seconds", figure, "violation", "diversity", .. islandColumns]);
        foreach (var entry in view.History)
        {
            writer.WriteRow(
            [
                Csv.Cell(entry.Evaluations),
                Csv.Cell(entry.Generations),
                Csv.Cell(entry.Seconds),
                Objective(entry.Standing),
                Csv.Cell(entry.Standing.Violation),
                Csv.Cell(entry.Diversity),
                .. islands.Select(island => island < entry.Islands.Length ? Objective(entry.Islands[island]) : ""),
            ]);
        }
    }

    private static void WriteFront(TextWriter writer, SearchSpace space, IReadOnlyList<Solution> front)
    {
        var first = front[0];
        var variables = Elements.OfVariables(space, first)
            .Select(column => first.Objectives.ContainsKey(column.Name) ? $"{column.Name} (variable)" : column.Name);
        string[] outputs = [.. first.Outputs.Keys.Where(name => !first.Objectives.ContainsKey(name))];

        IEnumerable<(string Name, JsonElement Value)> OutputsOf(Solution point) =>
            Elements.Flatten(outputs.Select(name => KeyValuePair.Create(name, point.Outputs[name])));

        var outputColumns = OutputsOf(first).Select(column => column.Name);
        string[] header = [.. first.Objectives.Keys, .. variables, .. outputColumns, "violation"];
        writer.WriteRow(header.Select(Csv.Cell));
        foreach (var point in front)
        {
            var objectives = point.Objectives.Values.Select(value => Csv.Cell(value));
            var values = Elements.OfVariables(space, point).Concat(OutputsOf(point)).Select(column => Csv.Cell(column.Value));
            writer.WriteRow([.. objectives, .. values, Csv.Cell(point.Violation)]);
        }
    }
}
