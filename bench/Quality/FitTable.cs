using OptCluster.Input;
using OptCluster.Input.Files;
using OptCluster.Jobs;
using OptCluster.Running;

namespace OptCluster.Bench.Quality;

/// <summary>
/// How many digits of NIST's certified sums of squares a <c>fit</c> job finds, within loose bounds and within very wide ones.
/// </summary>
internal static class FitTable
{
    private const long Evaluations = 200_000;

    // NIST certifies eleven digits, of which the last is rounded.
    private const double MostDigits = 10;
    private const string Misra = "b[0] * (1 - exp(-b[1] * x))";
    private const string Thurber = "(b[0] + b[1]*x + b[2]*x^2 + b[3]*x^3) / (1 + b[4]*x + b[5]*x^2 + b[6]*x^3)";

    private static readonly Fit[] Fits =
    [
        new("misra1a", Misra, 2, "0", "[10000, 10]", 0.12455138894),
        new("misra1a", Misra, 2, "-1e6", "1e6", 0.12455138894),
        new("thurber", Thurber, 7, "0", "[5000, 5000, 5000, 500, 10, 10, 1]", 5642.7082397),
        new("thurber", Thurber, 7, "-1e4", "1e4", 5642.7082397),
    ];

    public static async Task Print()
    {
        Table.Begin(
            $"NIST fits, {Evaluations:N0} evaluations",
            ["Data", "Lower bounds", "Upper bounds", "Seeds with 8 digits", "Fewest digits"]);
        foreach (var (index, fit) in Fits.Index())
        {
            var sums = await Trials.Ours(
                $"nist-{index}-{Evaluations}",
                async seed => Trials.BestOf(await new InProcessRun(fit.ToJob(seed)).Finish()));
            var digits = Array.ConvertAll(sums, sum => CorrectDigits(sum, fit.Certified));
            var accurate = digits.Count(count => count >= 8);
            Table.Row(fit.Data, fit.Min, fit.Max, $"{accurate} of {digits.Length}", $"{digits.Min():F1}");
        }
    }

    private static double CorrectDigits(double found, double certified)
    {
        var relativeError = Math.Abs((found / certified) - 1);
        return Math.Clamp(-Math.Log10(relativeError), 0, MostDigits);
    }

    private sealed record Fit(string Data, string Model, int Parameters, string Min, string Max, double Certified)
    {
        public Job ToJob(int seed)
        {
            var text = $$"""
                problem:
                  variables: {b: {size: {{Parameters}}, min: {{Min}}, max: {{Max}} } }
                  data: {{Data}}.csv
                  fit: {observed: y, predicted: "{{Model}}"}
                stop: {evaluations: {{Evaluations}} }
                """;
            return JobReader.Read(new JobSource($"{Data}.yaml", text) { Seed = seed }, JobFiles.In(Folders.Data("nist")));
        }
    }
}
