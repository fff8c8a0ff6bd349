using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Releases;

/// <summary>
/// A job whose program notes its calls, and hangs after so many. It learns both from its environment, so a stored copy
/// names no path.
/// </summary>
internal sealed class CountedProgram
{
    public const string JobFile = "program.yaml";
    public const int Budget = 20;

    private readonly string calls;

    /// <param name="variables">The environment of the consoles and silos that will run it.</param>
    public CountedProgram(Workspace workspace, Dictionary<string, string> variables, int mostCalls = int.MaxValue)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The stored program needs a POSIX shell.");
        (variables["CALLS"], variables["MOST_CALLS"]) = (calls = workspace.PathOf("calls"), $"{mostCalls}");
        File.WriteAllText(calls, "");
    }

    /// <summary>The arguments of each call so far.</summary>
    public string[] Calls => File.ReadAllLines(calls);

    /// <summary>Writes <c>model.sh</c>, which answers with its first argument.</summary>
    public static void WriteScript(Workspace workspace) => workspace.Write("model.sh", """
        echo "$*" >>"$CALLS"
        [ $(wc -l <"$CALLS") -le "$MOST_CALLS" ] || exec sleep 600
        [ $(wc -l <"$CALLS") -ne "${SLOW_CALL:-0}" ] || sleep 3
        echo "$1"

        """);

    public static void WriteJob(Workspace workspace)
    {
        WriteScript(workspace);
        workspace.Write(JobFile, $$"""
            seed: 1
            problem:
              variables: {x: {min: 0, max: 1} }
              program: {command: [sh, model.sh, "{x}"]}
              minimize: (value - 0.3)^2
            algorithm: {name: de, islands: 2, population: 5}
            stop: {evaluations: {{Budget}}}
            """);
    }
}
