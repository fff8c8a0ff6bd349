using System.Security.Cryptography;
using static OptCluster.Bench.Papers.Experiments;

namespace OptCluster.Bench.Papers;

/// <summary>Reruns the published experiments on fresh seeds, and holds each against its mark.</summary>
internal static class PapersSuite
{
    private static readonly (string Function, int Dimensions, string Paper, double Optimum, double Mark)[] MadeFunctions =
    [
        ("sphere", 30, "2.67e-18", 0, 2.67e-18),
        ("schwefel", 30, "-12569.486618", -12569.486618173012, 1e-6),
        ("rastrigin", 30, "0", 0, 1e-12),
        ("griewank", 30, "4.44e-16", 0, 1e-12),
        ("penalized1", 30, "4.6e-22", 0, 4.6e-22),
        ("penalized2", 30, "6.2e-19", 0, 6.2e-19),
        ("styblinski-tang", 100, "-78.332331", -78.33233140754282, 1e-6),
        ("michalewicz", 100, "-96.02", -99.620194, 4.620194),
    ];

    /// <summary>
    /// The arguments are any of qpga, advice, saga, mpga and made (default: all), and a first seed (default: a random one).
    /// </summary>
    public static async Task Run(string[] arguments)
    {
        var seed = arguments.Select(argument => long.TryParse(argument, out var number) ? number : (long?)null).Max();
        using var experiments = new Experiments(seed ?? RandomNumberGenerator.GetInt32(int.MaxValue));
        Console.WriteLine($"First seed: {experiments.Seed}");
        (string Name, Func<Experiments, Task> Run)[] parts =
            [("qpga", Qpga), ("advice", Advice), ("saga", Saga), ("mpga", Mpga), ("made", Made)];
        var all = !parts.Any(part => arguments.Contains(part.Name));
        foreach (var part in parts.Where(part => all || arguments.Contains(part.Name)))
        {
            await part.Run(experiments);
        }
    }

    private static async Task Qpga(Experiments experiments)
    {
        var cells = await experiments.Study("qpga-schaffer.yaml", 300, "algorithm.rate=0,0.01,0.5,1");
        double[] rates = [.. cells.Select(cell => cell.SuccessRate ?? 0)];
        (string Mark, bool Met)[] marks =
        [
            ("", true),
            ("≥ 93%", rates[1] >= 0.93),
            ("≥ 10 points below β = 0", rates[2] <= rates[0] - 0.1),
            ("within 10 points of β = 0", Math.Abs(rates[3] - rates[0]) <= 0.1),
        ];
        Table.Begin("qpga: Schaffer F6, 300 trials", "β", "Success", "Mean first passage", "Mark", "");
        foreach (var (cell, (mark, met)) in cells.Zip(marks))
        {
            Table.Row(
                $"{cell.Settings["algorithm.rate"]}",
                $"{cell.SuccessRate:0.0%}",
                $"{cell.FirstPassage.Mean:0}",
                mark,
                mark == "" ? "" : Verdict(met));
        }
    }

    private static async Task Advice(Experiments experiments)
    {
        const int Trials = 400;
        const string Job = "qpga-tour.yaml";
        var cells = await experiments.Study(Job, Trials, advises: true);
        var advice = cells[0].Advice ?? throw new InvalidOperationException("No trial reached the target.");
        Table.Begin(
            $"qpga: advice on 200 points, {Trials} trials each; one island needs {advice.OneIsland.Mean:0.0} generations",
            [
                "Islands",
                "Best τ",
                "Predicted mean",
                "Measured mean ± standard error",
                "Equal shares, predicted",
                "Equal shares, measured",
                "",
            ]);
        foreach (var each in advice.Portfolios)
        {
            var (mean, error) = await Measure(each.Best.Resources);
            var (equalMean, equalError) = await Measure(each.Equal.Resources);

            // The prediction has an error too. It comes from as many trials as the measurement, but each of those stands in
            // for one island only, so its variance is about the measurement's times the number of islands.
            var agrees = Math.Abs(mean - each.Best.Mean) <= 2.5 * error * Math.Sqrt(1 + each.Islands);
            Table.Row(
                $"{each.Islands}",
                string.Join(", ", each.Best.Resources.Select(share => $"{share:0.##}")),
                $"{each.Best.Mean:0.0}",
                $"{mean:0.0} ± {error:0.0}",
                $"{each.Equal.Mean:0.0}",
                $"{equalMean:0.0} ± {equalError:0.0}",
                agrees ? "agrees" : "DISAGREES");
        }

        async Task<(double Mean, double Error)> Measure(double[] resources)
        {
            string[] overrides =
            [
                $"algorithm.islands={resources.Length}",
                $"algorithm.resources=[{string.Join(", ", resources)}]",
                "algorithm.topology=none",
            ];
            var cell = (await experiments.Study(Job, Trials, overrides: overrides, offset: Trials))[0];

            // As in the prediction, a trial that never succeeds counts as one generation more than the limit.
            var failureCost = advice.Limit + 1;
            var rate = cell.SuccessRate ?? 0;
            var successMean = cell.FirstPassage.Mean ?? 0;
            var gap = failureCost - successMean;
            var mean = (rate * successMean) + ((1 - rate) * failureCost);
            var variance = (rate * (cell.FirstPassage.Variance ?? 0)) + (rate * (1 - rate) * gap * gap);
            return (mean, Math.Sqrt(variance / Trials));
        }
    }

    private static async Task Saga(Experiments experiments)
    {
        foreach (var (job, function) in new[] { ("saga-sine.yaml", "x·sin(10πx) + 2"), ("saga-parabola.yaml", "1 − x²") })
        {
            var cells = await experiments.Study(job, 300, "algorithm.islands=1,2,4,8");
            Table.Begin($"saga: {function}, 300 trials", "Islands", "Success", "Mean generations", "Mean evaluations", "Mark");
            foreach (var cell in cells)
            {
                var met = cell.SuccessRate >= 0.97 && cell.FirstPassage.Mean <= cells[0].FirstPassage.Mean / 2;
                var hasMark = cell == cells[2] && job == "saga-sine.yaml";
                Table.Row(
                    $"{cell.Settings["algorithm.islands"]}",
                    $"{cell.SuccessRate:0.0%}",
                    $"{cell.FirstPassage.Mean:0.0}",
                    $"{cell.Evaluations?.Mean:N0}",
                    hasMark ? $"≥ 97% in at most half the generations of one: {Verdict(met)}" : "");
            }
        }
    }

    private static async Task Mpga(Experiments experiments)
    {
        var rosenbrock = (await experiments.Study("mpga-rosenbrock.yaml", 100))[0].SuccessRate;
        var schaffer = await experiments.Study("mpga-schaffer.yaml", 100, "algorithm.renewal=true,false");
        var (renewed, plain) = (schaffer[0].SuccessRate, schaffer[1].SuccessRate);
        Table.Begin("mpga: success in 100 trials", "Function", "Paper", "Ours", "Mark", "");
        Table.Row("Rosenbrock", "100%", $"{rosenbrock:0%}", "≥ 92%", Verdict(rosenbrock >= 0.92));
        Table.Row("Schaffer F6", "91%", $"{renewed:0%}", "≥ 88%", Verdict(renewed >= 0.88));
        Table.Row("Schaffer F6 without renewal", "70%", $"{plain:0%}", "lower than with it", Verdict(plain < renewed));
    }

    private static async Task Made(Experiments experiments)
    {
        Table.Begin(
            "made: 1,000 generations, 10 trials",
            [
                "Function",
                "n",
                "Paper's mean",
                "Our mean",
                "Mark on the error",
                "",
                "Shifted: mean",
                "Shifted: median",
                "Evaluations",
            ]);
        foreach (var (function, dimensions, paper, optimum, mark) in MadeFunctions)
        {
            string Show(double? value) => optimum == 0 ? $"{value:G3}" : $"{value:0.######}";

            string[] overrides = [$"problem.builtin={function}"];
            var cells = await experiments.Study($"made-{dimensions}.yaml", 10, "problem.shift=null,1", overrides);
            var plainMean = cells[0].Best?.Mean;
            var shifted = cells[1].Best;
            Table.Row(
                $"`{function}`",
                $"{dimensions}",
                paper,
                Show(plainMean),
                $"≤ {mark:G3}",
                Verdict(plainMean - optimum <= mark),
                Show(shifted?.Mean),
                Show(shifted?.Median),
                $"{cells[0].Evaluations?.Mean:N0}");
        }
    }
}
