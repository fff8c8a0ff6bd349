using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using OptCluster.Client.Display;
using OptCluster.Client.Shell;
using OptCluster.Input.Documents;
using OptCluster.Jobs.Results;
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

        if (trial.Failure is not null)
        {
            Terminal.Warn($"some points fail, and a run will count them and go on: {trial.Failure}");
        }

        return ExitCode.Done;
    }

    private static void Print(Job job, TrialPoint trial)
    {
        static string Pairs(IEnumerable<KeyValuePair<string, JsonNode?>> settings) =>
            string.Join(", ", settings.Select(setting => $"{setting.Key}: {Figures.Value(JsonElement.Parse(setting.Value?.ToJsonString() ?? "null"))}"));

        var problem = job.Problem;
        Terminal.Print($"{Terminal.Safe(job.Name)}: the job file is valid", Tone.Good);
        Terminal.Print();
        string[][] settings =
        [
            ["variables", $"{Figures.Count(problem.Space.Variables.Count)}, with {Figures.Count(problem.Space.Dimensions, "dimension")}"],
            ["objectives", string.Join(", ", problem.Objectives.Select(objective => $"{(objective.IsMaximized ? "maximize" : "minimize")} {objective.Name}"))],
            ["constraints", Figures.Count(problem.Constraints.Length)],
            ["algorithm", Pairs(job.AlgorithmSettings)],
            ["stop", Pairs(Describe(job.Stop))],
            ["seed", $"{job.Seed}"],
        ];
        Terminal.Print(TextTable.Lines(settings, "  "));
        if (trial.Point is { } point)
        {
            Terminal.Print(
                ["", job.Spec.Starts.Count > 0 && trial.Failure is null ? "At the first starting point:" : "At a random point:", "", .. PointLines.Of(point)]);
        }
    }

    private static JsonObject ToJson(Job job, TrialPoint trial) => new()
    {
        ["name"] = job.Name,
        ["seed"] = job.Seed,
        ["dimensions"] = job.Problem.Space.Dimensions,
        ["objectives"] =
            new JsonObject(job.Problem.Objectives.Select(each => KeyValuePair.Create(each.Name, (JsonNode?)(each.IsMaximized ? "maximize" : "minimize")))),
        ["constraints"] = job.Problem.Constraints.Length,
        ["algorithm"] = job.AlgorithmSettings.DeepClone(),
        ["stop"] = Describe(job.Stop),
        ["files"] = new JsonArray([.. job.RequireSource().Files.Select(file => (JsonNode)file.Path)]),
        ["point"] = JsonSerializer.SerializeToNode(trial.Point, ResultJson.Readable.Solution),
        ["failure"] = trial.Failure,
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
