using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using OptCluster.Model;
using OptCluster.Model.Fronts;
using OptCluster.Search;

namespace OptCluster.Jobs.Results;

/// <summary>Turns the ledger into the result that the user reads: it decodes values, and restores the user's signs.</summary>
internal static class ResultBuilder
{
    private const int LongestShownInput = 500;

    private static readonly JsonSerializerOptions OneLine = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Version { get; } = typeof(ResultBuilder).Assembly.GetName().Version?.ToString(3) ?? "unknown";

    /// <summary>The result as of the last epoch: running, unless the loop has stopped.</summary>
    public static JobResult Build(Job job, EpochLoop loop, string id)
    {
        var ledger = loop.Ledger;
        var problem = job.Problem;
        var failed = loop.StopReason is not null && ledger.Best.Count == 0;
        var firstFailure = ledger.FirstFailure is { } failure ? Describe(problem, failure) : null;
        var result = new JobResult
        {
            Job = id,
            Status = failed ? JobStatus.Failed
                : loop.StopReason is null ? JobStatus.Running
                : JobStatus.Completed,
            StopReason = loop.StopReason?.ToString().ToLowerInvariant(),
            Error = failed ? ExplainFailure(loop, firstFailure) : null,
            Seed = job.Seed,
            Algorithm = ToElement(job.AlgorithmSettings),
            Evaluations = ledger.Evaluations,
            FailedEvaluations = ledger.Failures,
            FirstFailure = firstFailure,
            Generations = ledger.Generations,
            FirstPassage = ledger.FirstPassage,
            Seconds = ledger.Elapsed.TotalSeconds,
            Reference = ledger.Reference is { } reference ? DescribeObjectives(problem, reference) : null,
            Units = PointWriter.Units(problem.Space),
            Instance = problem.DescribeInstance() is { } instance ? ToElement(instance) : null,
            FoundBy = problem.Objectives.Length == 1 ? ledger.Finder : null,
            Islands = DescribeIslands(job, ledger),
            Versions = [Version],
            Proven = Evidence.Proves(job, ledger),
            Warnings = [.. job.Warnings, .. RunWarnings.Of(job, loop)],
            Fingerprint = Fingerprint(problem, ledger),
        };
        return WithBest(result, problem, ledger.Best, ledger.Sizes);
    }

    /// <summary>The result of a job that no stop rule has ended, though one may have before it was extended.</summary>
    public static JobResult WithStatus(JobResult result, JobStatus status, string? error = null) =>
        result with { Status = status, StopReason = null, Error = error, Warnings = RunWarnings.BeforeTheEnd(result.Warnings) };

    /// <summary>Puts a best point or a front into a result. The sizes are those that the job has learnt, if any.</summary>
    public static JobResult WithBest(JobResult result, Problem problem, Population best, double[]? sizes = null)
    {
        Solution[] solutions = [.. InReportedOrder(best).Select(member => Describe(problem, best, member, sizes))];
        return problem.Objectives.Length == 1
            ? result with { Best = solutions.FirstOrDefault() }
            : result with { Front = solutions, Hypervolume = HypervolumeOf(result, problem, best) };
    }

    public static Solution Describe(Problem problem, Population points, int member, double[]? sizes = null)
    {
        var values = problem.Space.Decode(points.GenesOf(member));
        var score = points.ScoreOf(member);
        var violation = problem.ReportedViolation(score);
        return new Solution
        {
            Variables = ToElements(problem.DescribeVariables(values)),
            Units = PointWriter.Units(problem.Space),
            Objectives = DescribeObjectives(problem, score.Objectives.ToArray()),
            Feasible = violation == 0,
            Violation = violation,
            Constraints = ConstraintResults.Of(problem, values, score, sizes),
            Outputs = ToElements(problem.DescribeOutputs(values, score.Outputs.ToArray())),
        };
    }

    public static string Describe(Problem problem, Failure failure)
    {
        var input = problem.DescribeVariables(failure.Values).ToJsonString(OneLine);
        var shown = input.Length > LongestShownInput ? input[..LongestShownInput] + "…" : input;
        return $"{failure.Cause}, for the input {shown}";
    }

    /// <summary>Minimised values by their objectives' names, with the user's signs.</summary>
    private static Dictionary<string, double> DescribeObjectives(Problem problem, double[] minimized)
    {
        Dictionary<string, double> described = [];
        foreach (var (objective, value) in problem.Objectives.Zip(minimized))
        {
            described.Add(objective.Name, objective.Orient(value));
        }

        return described;
    }

    private static double? HypervolumeOf(JobResult result, Problem problem, Population front)
    {
        if (result.Reference is not { } reference || front.Count == 0 || !front.FitnessOf(0).IsFeasible)
        {
            return null;
        }

        var minimized = Array.ConvertAll(problem.Objectives, objective => objective.Orient(reference[objective.Name]));
        return Hypervolume.Of(front, minimized);
    }

    private static string ExplainFailure(EpochLoop loop, string? firstFailure)
    {
        if (firstFailure is not null)
        {
            return FormattableString.Invariant(
                $"None of {loop.Ledger.Evaluations:N0} evaluations succeeded. The first error: {firstFailure}");
        }

        return loop.StopReason == StopReason.Time
            ? "The time limit came before any evaluation had finished. Raise stop.time."
            : "The job ended before any whole point had been scored. Raise its budget.";
    }

    private static List<IslandResult> DescribeIslands(Job job, Ledger ledger)
    {
        // Running totals are rounded, not each island's share, so that the shares add up to the job's count.
        var partsPerEvaluation = job.Problem.PartsPerEvaluation;
        var partsSoFar = 0L;
        var evaluationsBefore = 0L;
        List<IslandResult> islands = [];
        foreach (var island in ledger.Islands)
        {
            partsSoFar += island.Parts;
            var evaluationsSoFar = (partsSoFar + partsPerEvaluation - 1) / partsPerEvaluation;
            islands.Add(new IslandResult
            {
                Index = islands.Count,
                Kind = island.Kind,
                Part = island.Part,
                Evaluations = evaluationsSoFar - evaluationsBefore,
                Generations = island.Generations,
                Best = island.Standing.IsFailed ? null : job.Spec.Orient(island.Standing.Objective),
            });
            evaluationsBefore = evaluationsSoFar;
        }

        return islands;
    }

    private static IEnumerable<int> InReportedOrder(Population best) => Enumerable.Range(0, best.Count).OrderBy(best.FitnessOf);

    private static string Fingerprint(Problem problem, Ledger ledger)
    {
        List<long> words = [ledger.Evaluations];
        foreach (var member in InReportedOrder(ledger.Best))
        {
            var score = ledger.Best.ScoreOf(member);
            var values = problem.Space.Decode(ledger.Best.GenesOf(member));
            double[] numbers = [.. values, .. score.Objectives, problem.ReportedViolation(score)];
            words.AddRange(numbers.Select(BitConverter.DoubleToInt64Bits));
        }

        var bytes = new byte[words.Count * sizeof(long)];
        for (var i = 0; i < words.Count; i++)
        {
            BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(i * sizeof(long)), words[i]);
        }

        return Convert.ToHexStringLower(SHA256.HashData(bytes).AsSpan(0, 16));
    }

    private static Dictionary<string, JsonElement> ToElements(JsonObject values) =>
        ToElement(values).EnumerateObject().ToDictionary(property => property.Name, property => property.Value);

    private static JsonElement ToElement(JsonNode node) => JsonElement.Parse(node.ToJsonString());
}
