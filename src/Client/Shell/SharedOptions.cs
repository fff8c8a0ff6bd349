using System.CommandLine;
using System.CommandLine.Parsing;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Jobs;

namespace OptCluster.Client.Shell;

/// <summary>The arguments and options that mean the same in every command that has them.</summary>
internal static class SharedOptions
{
    private const int MostWorkers = 4_096;

    public static Argument<string> JobFile { get; } = new("JOB") { Description = "A job file, in YAML or JSON." };

    public static Option<bool> Json { get; } = new("--json") { Description = "Print one JSON document on standard output." };

    public static Option<long?> Seed { get; } = new("--seed")
    {
        Description = "Use this seed instead of the job's.",
        HelpName = "N",
        CustomParser = given => ReadWhole(given, given.Tokens[0].Value, "--seed", long.MinValue, long.MaxValue),
    };

    public static Option<string[]> Set { get; } = new("--set")
    {
        Description = "Change a key of the job, such as stop.time=10m. An empty value removes the key. May be repeated.",
        HelpName = "KEY=VALUE",
    };

    public static Option<string?> Out { get; } = new("--out")
    {
        Description = "The folder for the result's files.",
        HelpName = "DIR",
    };

    public static Option<int?> Threads { get; } =
        Whole("--threads", "Threads for the search. Default: OPTCLUSTER_THREADS, or one a processor.", 1, MostWorkers);

    public static Option<int?> Slots { get; } =
        Whole("--slots", "Copies of a program that run at once. Default: OPTCLUSTER_SLOTS, or one a processor.", 1, MostWorkers);

    /// <summary>An option that takes a whole number within a range, written as in a job file.</summary>
    public static Option<int?> Whole(string name, string description, int min, int max) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = given => (int?)ReadWhole(given, given.Tokens[0].Value, name, min, max),
    };

    /// <summary>Reads the job that <see cref="JobFile"/>, <see cref="Seed"/> and <see cref="Set"/> describe.</summary>
    public static Job LoadJob(this ParseResult arguments) =>
        JobReader.Load(arguments.GetRequiredValue(JobFile), arguments.GetValue(Seed), arguments.GetValue(Set));

    public static int ThreadCount(this ParseResult arguments) =>
        arguments.GetValue(Threads) ?? DefaultCount("OPTCLUSTER_THREADS");

    public static int SlotCount(this ParseResult arguments) =>
        arguments.GetValue(Slots) ?? DefaultCount("OPTCLUSTER_SLOTS");

    private static int DefaultCount(string variable) => Environment.GetEnvironmentVariable(variable) is { Length: > 0 } text
        ? (int)ReadWhole(text, "the environment", variable, 1, MostWorkers)
        : Environment.ProcessorCount;

    private static long ReadWhole(string text, string origin, string name, long min, long max) =>
        new ScalarNode(new Place(origin), text).AsWhole(name, min, max);

    private static long? ReadWhole(ArgumentResult given, string text, string name, long min, long max)
    {
        try
        {
            return ReadWhole(text, "the command line", name, min, max);
        }
        catch (InputException error)
        {
            given.AddError(error.Message);
            return null;
        }
    }
}
