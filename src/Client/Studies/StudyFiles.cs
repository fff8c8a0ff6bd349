using OptCluster.Client.Output;
using OptCluster.Input.Documents;
using OptCluster.Reports;
using OptCluster.Reports.Html;
using OptCluster.Running.Studies;

namespace OptCluster.Client.Studies;

/// <summary>The files that a finished study is written to.</summary>
internal static class StudyFiles
{
    /// <summary>Writes the files, and returns their names.</summary>
    public static IEnumerable<string> Write(string folder, Study study, Trial[] trials, StudyResult result)
    {
        (string Name, Action<TextWriter> Write)[] files =
        [
            ("trials.csv", writer => WriteTrials(writer, study, trials, result)),
            (Page.FileName, writer => writer.Write(StudyReport.Of(study, trials, result))),
            (ResultFiles.Result, writer => writer.WriteLine(result.ToJson())),
        ];
        Array.ForEach(files, file => AtomicFile.Write(Path.Combine(folder, file.Name), file.Write));
        return files.Select(file => file.Name);
    }

    private static void WriteTrials(TextWriter writer, Study study, Trial[] trials, StudyResult result)
    {
        writer.WriteRow(Header(study, result));
        foreach (var trial in trials)
        {
            writer.WriteRow(Row(trial, study, result));
        }
    }

    private static string[] Header(Study study, StudyResult result) =>
    [
        "cell",
        .. study.Design.Sweeps.Select(sweep => Csv.Cell(sweep.Key)),
        "trial",
        "seed",
        "success",
        "firstPassage",
        "generations",
        "evaluations",
        "failedEvaluations",
        result.Cells.All(cell => cell.Reference is not null) ? "hypervolume" : "best",
        "feasible",
        "violation",
        "stopReason",
        "seconds",
        "fingerprint",
    ];

    private static string[] Row(Trial trial, Study study, StudyResult result)
    {
        var (cellIndex, indexInCell) = Math.DivRem(trial.Index, study.Design.Trials);
        var cell = study.Cells[cellIndex];
        return
        [
            Csv.Cell(cellIndex),
            .. cell.Settings.Select(setting => Setting(setting.Value)),
            Csv.Cell(indexInCell),
            Csv.Cell(study.SeedOf(trial.Index)),
            cell.Job.Stop.Target is null ? "" : Flag(trial.FirstPassage is not null),
            trial.FirstPassage is { } passage ? Csv.Cell(passage) : "",
            Csv.Cell(trial.Generations),
            Csv.Cell(trial.Evaluations),
            Csv.Cell(trial.FailedEvaluations),
            Csv.Cell(result.Cells[cellIndex].Values[indexInCell]),
            Flag(trial.Violation == 0),
            Csv.Cell(trial.Violation),
            trial.StopReason ?? "",
            Csv.Cell(trial.Seconds),
            trial.Fingerprint,
        ];
    }

    private static string Setting(string value) =>
        NodeValues.TryParseNumber(value, out var number) ? Csv.Cell(number) : Csv.Cell(value);

    private static string Flag(bool value) => value ? "true" : "false";
}
