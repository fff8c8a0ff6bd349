using OptCluster.Running.Studies;
using static System.FormattableString;

namespace OptCluster.Reports.Text;

/// <summary>A study's statistics as cells of text, which the console and the report lay out in their own ways.</summary>
internal static class StudyTables
{
    private const double Significance = 0.05;

    public static (string[] Header, IEnumerable<string[]> Rows) CellTable(Study study, StudyResult result)
    {
        var best = result.Cells.All(cell => cell.Reference is not null) ? "hypervolume" : "best";
        string[] success = HasTarget(result) ? ["success (95%)", "first passage", "variance", "entropy"] : [];
        string[] header = ["", "cell", .. success, "evaluations", $"mean {best}", "median", "std", ""];
        var rows = result.Cells.Select((cell, index) => Row(index, study.Cells[index], cell, HasTarget(result)));
        return (header, rows);
    }

    public static string RankTestNote(StudyResult result) =>
        $"A rank test on {(HasTarget(result) ? "evaluations to the target, then " : "")}the best value; "
        + $"p is adjusted for {Figures.Count(result.Comparisons.Length, "comparison")}.";

    public static IEnumerable<string[]> ComparisonRows(StudyResult result) => result.Comparisons.Select(each => new[]
    {
        $"cell {each.First} against {each.Second}",
        each.AdjustedP >= Significance
            ? "no clear difference"
            : $"{(each.Superiority > 0.5 ? each.First : each.Second)} is better",
        $"p = {Short(each.AdjustedP, 2)}",
        Invariant($"{each.First} wins {each.Superiority:0%} of pairs"),
        each.Covers is null ? "" : Invariant($"covers {each.Covers:0%}, is covered {each.CoveredBy:0%}"),
    });

    public static string Gain(IslandAdvice advice) =>
        Invariant($"The best vector saves {advice.GainOverEqual:0.#%} over equal shares ")
        + Invariant($"and {advice.GainOverOneIsland:0.#%} over one island");

    public static string Shares(PortfolioForecast vector) => string.Join(", ", vector.Resources.Select(share => Short(share, 2)));

    public static IEnumerable<string> LinesToPaste(IslandAdvice advice) =>
        ["algorithm:", "  name: qpga", .. advice.Lines.Select(line => $"  {line}")];

    public static string Rounded(double? value) => value >= 1_000 ? Invariant($"{value:N0}") : Short(value, 4);

    public static string Short(double? value, int digits = Figures.ShortDigits) =>
        value is { } number ? Figures.Number(number, digits) : "-";

    private static bool HasTarget(StudyResult result) => result.Cells.Any(cell => cell.SuccessRate is not null);

    private static string[] Row(int index, Cell cell, CellResult result, bool hasTarget)
    {
        var rate = result.SuccessInterval is { } interval
            ? Invariant($"{result.SuccessRate:0.#%} ({100 * interval.Low:0}–{100 * interval.High:0})")
            : "-";
        var passage = result.FirstPassage;
        string[] success = hasTarget ? [rate, Rounded(passage.Mean), Rounded(passage.Variance), Short(passage.Entropy, 3)] : [];
        var caveat =
            result.FailedTrials > 0 ? $"{Figures.Count(result.FailedTrials, "trial")} failed"
            : result.FeasibleRate < 1 ? Invariant($"{result.FeasibleRate:0.#%} feasible")
            : "";
        return
        [
            $"{index}",
            cell.Label,
            .. success,
            Rounded(result.Evaluations?.Mean),
            Short(result.Best?.Mean),
            Short(result.Best?.Median),
            Short(result.Best?.Std, 3),
            caveat,
        ];
    }
}
