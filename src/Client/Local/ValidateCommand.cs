using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using OptCluster.Client.Display;
using OptCluster.Client.Shell;
using OptCluster.Input.Documents;
using OptCluster.Jobs.Results;
using OptCluster.Model;
using OptCluster.Reports.Text;
using OptCluster.Search;

namespace OptCluster.Client.Local;

internal sealed class ValidateCommand : ConsoleCommand
{
    public ValidateCommand()
        : base(
            "validate",
            "Check a job, evaluate one point, and print the settings with their defaults.",
            "validate job.yaml",
            "validate job.yaml --set algorithm=de --json")
    {
        Arguments.Add(SharedOptions.JobFile);
        Accept(SharedOptions.Seed, SharedOptions.Set, SharedOptions.Json);
    }

    protected override async Task<ExitCode> Run(ParseResult arguments, CancellationToken interruption)
    {
        var job = arguments.LoadJob();
        WarningLog.Show(job.Warnings);
        var trial = await TrialPoint.Evaluate(job, interruption);
        if (arguments.GetValue(SharedOptions.Json))
        {
            Terminal.PrintJson(ToJson(job, trial));
        }
        else
        {
            Print(job, trial);
        }

        if (trial.Point is null)
        {
            Terminal.Error($"the job is well formed, but its evaluation failed: {trial.Failure}");
            return ExitCode.Failed;
        }

        WarningLog.Show(WarningsOf(job, trial));
        return ExitCode.Done;
    }

    private static IReadOnlyList<JobWarning> WarningsOf(Job job, TrialPoint trial)
    {
        if (trial is not { Point: not null, Failure: { } failure })
        {
            return job.Warnings;
        }

        var message = $"some points fail, and a run will count them and go on: {failure}. Narrow the bounds to leave them out.";
        return [.. job.Warnings, new JobWarning { Code = "failures", Message = message }];
    }

    private static void Print(Job job, TrialPoint trial)
    {
        var problem = job.Problem;
        var space = problem.Space;
        Terminal.Print($"{Terminal.Safe(job.Name)}: the job file is valid", Tone.Good);
        Terminal.Print();
        string[][] settings =
        [
            ["variables", $"{Figures.Count(space.Variables.Count)}, with {Figures.Count(space.Dimensions, "dimension")}"],
            ["objectives", string.Join(", ", problem.Objectives.Select(each => $"{DirectionOf(each)} {each.Name}"))],
            ["constraints", Figures.Count(problem.Constraints.Length)],
            ["algorithm", Pairs(job.AlgorithmSettings)],
            ["stop", Pairs(Describe(job.Stop))],
            ["seed", $"{job.Seed}"],
        ];
        Terminal.Print(TextTable.Lines(settings, "  "));
        if (trial.Point is { } point)
        {
            var isFirstStart = job.Spec.Starts.Count > 0 && trial.Failure is null;
            var title = isFirstStart ? "At the first starting point:" : "At a random point:";
            Terminal.Print(["", title, "", .. PointLines.Of(point)]);
        }
    }

    private static string Pairs(JsonObject settings)
    {
        static string Show(JsonNode? value) => Figures.Value(JsonElement.Parse(value?.ToJsonString() ?? "null"));

        return string.Join(", ", settings.Select(setting => $"{setting.Key}: {Show(setting.Value)}"));
    }

    private static string DirectionOf(Objective objective) => objective.IsMaximized ? "maximize" : "minimize";

    private static JsonObject ToJson(Job job, TrialPoint trial) => new()
    {
        ["name"] = job.Name,
        ["seed"] = job.Seed,
        ["dimensions"] = job.Problem.Space.Dimensions,
        ["objectives"] = new JsonObject(
            job.Problem.Objectives.Select(each => KeyValuePair.Create(each.Name, (JsonNode?)DirectionOf(each)))),
        ["constraints"] = job.Problem.Constraints.Length,
        ["algorithm"] = job.AlgorithmSettings.DeepClone(),
        ["stop"] = Describe(job.Stop),
        ["files"] = new JsonArray([.. job.RequireSource().Files.Select(file => (JsonNode)file.Path)]),
        ["point"] = JsonSerializer.SerializeToNode(trial.Point, ResultJson.Readable.Solution),
        ["failure"] = trial.Failure,
        ["warnings"] = JsonSerializer.SerializeToNode(WarningsOf(job, trial), ResultJson.Readable.IReadOnlyListJobWarning),
    };

    private static JsonObject Describe(StopRules stop)
    {
        KeyValuePair<string, JsonNode?>[] rules =
        [
            new("evaluations", stop.Evaluations),
            new("generations", stop.Generations),
            new("target", stop.Target),
            new("time", stop.Time is { } time ? Durations.Write(time) : null),
            new("stall", stop.Stall),
        ];
        return new JsonObject(rules.Where(rule => rule.Value is not null));
    }
}
