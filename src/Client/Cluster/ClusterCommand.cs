using System.CommandLine;
using OptCluster.Client.Shell;
using OptCluster.Silo.Settings;

namespace OptCluster.Client.Cluster;

/// <summary>A command that talks to a cluster.</summary>
internal abstract class ClusterCommand : ConsoleCommand
{
    private readonly ClusterFlags flags;

    protected ClusterCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        flags = new ClusterFlags(this);
        Accept(SharedOptions.Json);
    }

    protected Task<ClusterSession> Connect(ParseResult arguments, CancellationToken interruption) =>
        ClusterSession.Open(flags.Read(arguments), arguments.GetValue(SharedOptions.Json), interruption);
}

/// <summary>A command on one of a cluster's jobs.</summary>
internal abstract class JobCommand : ClusterCommand
{
    private readonly Argument<string> job = new("ID")
    {
        Description = "A job's id, as 'submit' printed it and 'jobs' lists it.",
    };

    protected JobCommand(string name, string description, params string[] examples)
        : base(name, description, examples) => Arguments.Add(job);

    protected sealed override async Task<ExitCode> Run(ParseResult arguments, CancellationToken interruption)
    {
        await using var cluster = await Connect(arguments, interruption);
        return await Run(cluster, arguments.GetRequiredValue(job).Trim(), arguments, interruption);
    }

    protected abstract Task<ExitCode> Run(
        ClusterSession cluster,
        string id,
        ParseResult arguments,
        CancellationToken interruption);
}
