using OptCluster.Grains;
using OptCluster.Grains.Coordinator;
using OptCluster.Input;
using OptCluster.Input.Files;
using OptCluster.Jobs;
using OptCluster.Reports;
using OptCluster.Running;

namespace OptCluster.Bench.Quality;

/// <summary>Holds the report's verdicts against known optima, on problems that the verdicts were not tuned on.</summary>
internal static class VerdictSuite
{
    private const int FirstSeed = 1001;
    private const int Seeds = 4;

    /// <summary>An answer is wrong if it misses the optimum by this share of it, or by this much where that is more.</summary>
    private const double Miss = 1e-3;

    private static readonly string[] Algorithms = ["auto", "cmaes", "lshade", "de", "pso"];
    private static readonly int[] Budgets = [300, 3_000, 30_000];

    private static readonly (string Problem, double Optimum)[] Functions =
    [
        ("{builtin: schwefel, dimensions: 2, shift: 7}", -837.96577),
        ("{builtin: schwefel, dimensions: 8, shift: 7}", -3351.8631),
        ("{builtin: ackley, dimensions: 6, shift: 7}", 0),
        ("{builtin: penalized2, dimensions: 8, shift: 7}", 0),
        ("{builtin: styblinski-tang, dimensions: 10, shift: 7}", -78.33233),

        // Shubert's, Levy's thirteenth and the drop-wave function.
        ("""
         {variables: {a: {min: -10, max: 10}, b: {min: -10, max: 10}}, let: {i: 'range(1, 6)'},
          minimize: 'sum(i * cos((i + 1) * a + i)) * sum(i * cos((i + 1) * b + i))'}
         """, -186.7309),
        ("""
         {variables: {a: {min: -10, max: 10}, b: {min: -10, max: 10}},
          minimize: 'sin(3*pi*a)^2 + (a - 1)^2 * (1 + sin(3*pi*b)^2) + (b - 1)^2 * (1 + sin(2*pi*b)^2)'}
         """, 0),
        ("""
         {variables: {x: {min: -4, max: 6, size: 2}}, minimize: '-(1 + cos(12 * sqrt(sum(x^2)))) / (sum(x^2) / 2 + 2)'}
         """, -1),

        // CEC2006's g01, g09 and g24.
        ("""
         {variables: {x: {min: 0, max: 1, size: 4}, y: {min: 0, max: 1, size: 6}, z: {min: 0, max: 100, size: 3}},
          minimize: '5 * sum(x - x^2) - sum(y) - sum(z)',
          constraints: ['2*x[0] + 2*x[1] + z[0] + z[1] <= 10', '2*x[0] + 2*x[2] + z[0] + z[2] <= 10',
                        '2*x[1] + 2*x[2] + z[1] + z[2] <= 10', 'z[0] <= 8*x[0]', 'z[1] <= 8*x[1]', 'z[2] <= 8*x[2]',
                        'z[0] <= 2*x[3] + y[0]', 'z[1] <= 2*y[1] + y[2]', 'z[2] <= 2*y[3] + y[4]']}
         """, -15),
        ("""
         {variables: {x: {min: -10, max: 10, size: 7}},
          minimize: '(x[0] - 10)^2 + 5*(x[1] - 12)^2 + x[2]^4 + 3*(x[3] - 11)^2 + 10*x[4]^6 + 7*x[5]^2 + x[6]^4
                     - 4*x[5]*x[6] - 10*x[5] - 8*x[6]',
          constraints: ['2*x[0]^2 + 3*x[1]^4 + x[2] + 4*x[3]^2 + 5*x[4] <= 127',
                        '7*x[0] + 3*x[1] + 10*x[2]^2 + x[3] - x[4] <= 282', '23*x[0] + x[1]^2 + 6*x[5]^2 - 8*x[6] <= 196',
                        '4*x[0]^2 + x[1]^2 - 3*x[0]*x[1] + 2*x[2]^2 + 5*x[5] - 11*x[6] <= 0']}
         """, 680.63006),
        ("""
         {variables: {a: {min: 0, max: 3}, b: {min: 0, max: 4}}, minimize: -a - b,
          constraints: ['b <= 2*a^4 - 8*a^3 + 8*a^2 + 2', 'b <= 4*a^4 - 32*a^3 + 88*a^2 - 96*a + 36']}
         """, -5.508013),
    ];

    private static readonly (string Problem, double Optimum)[] Tours =
        [("{tsplib: att48.tsp}", 10_628), ("{tsplib: chn144.tsp}", 30_347), ("{tsplib: kroA200.tsp}", 29_368)];

    public static async Task Run(string[] arguments)
    {
        Table.Begin(
            "Verdicts on answers that are right or wrong",
            ["Algorithm", "Budget", "Right", "of them settled", "Wrong", "of them settled"]);
        await Row("auto", [null], [.. Functions, .. Tours]);
        foreach (var algorithm in Algorithms)
        {
            await Row(algorithm, [.. Budgets], algorithm == "auto" ? [.. Functions, .. Tours] : Functions);
        }
    }

    private static async Task Row(string algorithm, int?[] budgets, (string Problem, double Optimum)[] problems)
    {
        var runs = from problem in problems
                   from budget in budgets
                   from seed in Enumerable.Range(FirstSeed, Seeds)
                   let stop = budget is null ? "" : $", stop: {{evaluations: {budget}}}"
                   select ($"{{seed: {seed}, problem: {problem.Problem}, algorithm: {algorithm}{stop}}}", problem.Optimum);
        List<(bool IsRight, bool IsSettled)> outcomes = [];
        foreach (var (text, optimum) in runs)
        {
            outcomes.Add(await Judge(text, optimum));
        }

        string[] Counts(bool isRight) =>
            [$"{outcomes.Count(each => each.IsRight == isRight)}", $"{outcomes.Count(each => each == (isRight, true))}"];
        var range = budgets is [null] ? "default" : $"{budgets[0]:N0} to {budgets[^1]:N0}";
        Table.Row([$"`{algorithm}`", range, .. Counts(isRight: true), .. Counts(isRight: false)]);
    }

    private static async Task<(bool IsRight, bool IsSettled)> Judge(string text, double optimum)
    {
        var job = JobReader.Read(new JobSource("job.yaml", text), JobFiles.In(Folders.Data("tsplib")));
        var run = new InProcessRun(job);
        var result = await run.Finish();
        var summary = new JobSummary(job.Name, job.Name, "", DateTimeOffset.UnixEpoch, result.Status);
        var verdict = SearchVerdict.Of(JobSnapshot.Of(job, run.Loop, job.Name).ToView(summary), result);
        return (Trials.BestOf(result) - optimum <= Miss * Math.Max(1, Math.Abs(optimum)), verdict?.Finding == "Settled");
    }
}
