using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using OptCluster.Algorithms;
using OptCluster.Model;

namespace OptCluster.Tests.Variables;

/// <summary>Every kind of variable, under every algorithm that takes it.</summary>
public sealed class EveryKindTests
{
    private const int Budget = 700;

    private static readonly double[] E6 = [100, 150, 220, 330, 470, 680, 1000, 1500, 2200, 3300, 4700];

    /// <summary>Each declares <c>v</c>, after a boolean <c>on</c>, with a formula of it and a test of what is legal.</summary>
    private static readonly Dictionary<string, Kind> Kinds = new()
    {
        ["log"] = new("{min: 1e-6, max: 0.3, scale: log}", "0.001", "log(v)", p => p.Number("v") is >= 1e-6 and <= 0.3),
        ["negative log"] = new("{min: -7e3, max: -0.3, log: true}", "-11", "log(-v)", p => p.Number("v") is >= -7e3 and <= -0.3),
        ["log integer"] = new(
            "{type: integer, min: 3, max: 1e9, scale: log}", "12345", "log(v)", p => p.WholeNumber("v") is >= 3 and <= (long)1e9),
        ["step"] = new("{min: 0.5, max: 12.05, step: 0.1}", "0.8", "v", p => IsStep(p.Text("v"), 0.5m, 12, 0.1m)),
        ["log step"] = new("{min: 0.05, max: 90, step: 0.2, log: true}", "0.85", "v", p => IsStep(p.Text("v"), 0.05m, 90, 0.2m)),
        ["integer step"] = new("{type: integer, min: -7, max: 99, step: 5}", "13", "v", p => IsStep(p.Text("v"), -7, 98, 5)),
        ["series"] = new("{series: E6, min: 90, max: 5000}", "470", "log(v)", p => E6.Contains(p.Number("v"))),
        ["ordered"] = new("{values: [S, M, L], ordered: true}", "M", "(v == \"L\")", p => p.Text("v") is "S" or "M" or "L"),
        ["rising"] = new("{values: [0.5, 2, 16]}", "2", "v", p => p.Number("v") is 0.5 or 2 or 16),
        ["boolean"] = new("{type: bool}", "false", "v", p => p.Text("v") is "true" or "false"),
        ["binary"] = new("{type: binary, size: 3}", "1", "sum(v)", p => p.Texts("v").All(bit => bit is "0" or "1")),
        ["booleans"] = new(
            "{type: boolean, size: 2}", "[true, false]", "sum(v)", p => p.Texts("v").All(flag => flag is "true" or "false")),
        ["choices"] = new(
            "{values: [a, b, c], size: 3}", "[c, a, b]", "sum(v == \"b\")", p => p.Texts("v").All(t => t is "a" or "b" or "c")),
        ["matrix"] = new(
            "{min: 0.1, max: [1, 2, 3], size: [2, 3], scale: log}",
            "[[0.3, 0.7, 3], [0.1, 1.1, 0.9]]",
            "sum(v) + v[1, 0]",
            p => p.Numbers("v").Index().Count(cell => cell.Item >= 0.1 && cell.Item <= 1 + (cell.Index % 3)) == 6),
        ["conditional"] = new(
            "{min: 2, max: 5, when: on}",
            "3",
            "v",
            p => p.Flag("on") ? p.Number("v") is >= 2 and <= 5 : !p.IsActive("v")),
        ["conditional array"] = new(
            "{values: [a, b], size: 2, when: x > 0}",
            "b",
            "sum(v == \"a\")",
            p => p.Texts("v").Length == (p.Number("x") > 0 ? 2 : 0)),
        ["conditional elements"] = new(
            "{min: 1, max: 9, log: true, size: 2, when: '[on, not on]'}",
            "[3, null]",
            "sum(v)",
            p => p.Numbers("v")[p.Flag("on") ? 0 : 1] is >= 1 and <= 9 && double.IsNaN(p.Numbers("v")[p.Flag("on") ? 1 : 0])),
        ["conditional permutation"] = new(
            "{type: permutation, size: 4, when: on}",
            "[2, 0, 3, 1]",
            "v[1]",
            p => p.WholeNumbers("v").Order().SequenceEqual(p.Flag("on") ? [0L, 1, 2, 3] : [])),
        ["fixed"] = new("2.5", "2.5", "v", p => p.Number("v") == 2.5),
        ["fixed text"] = new("oak", "oak", "(v == \"ash\")", p => p.Text("v") == "oak"),
        ["open"] = new("{}", "0.3", "log(abs(v) + 1)", p => double.IsFinite(p.Number("v"))),
        ["open above"] = new("{min: 0.1}", "7.3", "log(v)", p => p.Number("v") is >= 0.1 and <= 1e150),
        ["open below"] = new("{max: -3}", "-3", "log(-v)", p => p.Number("v") is >= -1e150 and <= -3),
        ["open log"] = new("{min: 1e-9, scale: log}", "0.001", "log(v)", p => p.Number("v") is >= 1e-9 and <= 1e150),
        ["open integer"] = new("{type: integer, min: 2}", "40", "log(v)", p => p.WholeNumber("v") >= 2),
        ["open step"] = new("{step: 0.25}", "-1.75", "log(abs(v) + 1)", p => IsStep(p.Text("v"), -1e15m, 1e15m, 0.25m)),
    };

    public static TheoryData<string, int> Cases { get; } =
        [.. Kinds.Keys.SelectMany(_ => new[] { 1, 2 }, (kind, objectives) => (kind, objectives))];

    [Theory, MemberData(nameof(Cases))]
    public async Task Each_point_is_legal_and_a_result_scores_the_same_as_a_start(string name, int objectives)
    {
        var kind = Kinds[name];
        var start = $"{{on: true, x: 0.5, v: {kind.Start}}}";
        var problem = Job.Parse(Text(kind, objectives, "auto", start, Budget), _ => 0).Problem;
        var able = Catalogue.Entries.Where(entry => entry.CanSolve(problem)).Select(entry => entry.Name).ToList();
        Assert.True(able.Count >= (problem.Traits.HasFlag(ProblemTraits.Permutations) ? 2 : 3));
        foreach (var algorithm in able)
        {
            ConcurrentBag<bool> verdicts = [];
            double Watch(Evaluation point)
            {
                verdicts.Add(kind.IsLegal(point));
                return 0;
            }

            var result = await TestJobs.Run(Job.Parse(Text(kind, objectives, algorithm, start, Budget), Watch));

            Assert.True(result.FailedEvaluations == 0, $"{algorithm}: {result.FirstFailure}");
            Assert.True(verdicts.Count == result.Evaluations && !verdicts.Contains(false), algorithm);

            var found = result.Best ?? result.Front[result.Front.Count / 2];
            var written = JsonSerializer.Serialize(found.Variables);
            var again = await TestJobs.Run(Job.Parse(Text(kind, objectives, algorithm, written, 1), _ => 0));
            var repeated = again.Best ?? again.Front.Single();
            Assert.Equal(written, JsonSerializer.Serialize(repeated.Variables));
            Assert.Equal(found.Objectives, repeated.Objectives);
        }
    }

    private static bool IsStep(string text, decimal min, decimal max, decimal step)
    {
        var value = decimal.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
        return value >= min && value <= max && (value - min) % step == 0;
    }

    private static string Text(Kind kind, int objectives, string algorithm, string start, int evaluations) => $$"""
        seed: 1
        problem:
          variables:
            on: {type: boolean}
            x: {min: -1, max: 1}
            v: {{kind.Definition}}
          let:
            u: 0 + {{kind.Formula}}
          minimize:
            first: value + (u - 1.234)^2 + (x + 0.3)^2 + 0.01 * on
            {{(objectives == 2 ? "second: (u - 3)^2 + (x - 0.3)^2" : "")}}
          start: [{{start}}]
        algorithm: {{algorithm}}
        stop: {evaluations: {{evaluations}}}
        """;

    private sealed record Kind(string Definition, string Start, string Formula, Func<Evaluation, bool> IsLegal);
}
