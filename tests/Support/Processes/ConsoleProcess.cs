using System.Diagnostics;

namespace OptCluster.Tests.Support.Processes;

/// <summary>Starts the real console, which lies beside this assembly.</summary>
internal static class ConsoleProcess
{
    /// <param name="variables">Its only <c>OPTCLUSTER_*</c> and <c>OTEL_*</c> variables.</param>
    /// <param name="assembly">Another program of the product: <c>OptCluster.Silo.dll</c> is a silo by itself.</param>
    public static ChildProcess Start(
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string>? variables = null,
        string? folder = null,
        string assembly = "optcluster.dll")
    {
        // A shell makes its background jobs ignore Ctrl+C, which the console would inherit from tests that are run as one.
        string[] command = OperatingSystem.IsLinux() ? ["env", "--default-signal=INT", "dotnet"] : ["dotnet"];
        var path = Path.Combine(AppContext.BaseDirectory, assembly);
        var start = new ProcessStartInfo(command[0], [.. command[1..], path, .. arguments])
        {
            WorkingDirectory = folder,
        };
        foreach (var inherited in start.Environment.Keys.Where(name => name.Split('_')[0] is "OPTCLUSTER" or "OTEL").ToArray())
        {
            start.Environment.Remove(inherited);
        }

        // A killed process would leave its diagnostic socket in the temporary folder.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        start.Environment["OPTCLUSTER_CONNECT_TIMEOUT"] = $"{Wait.Limit.TotalSeconds}";
        foreach (var (name, value) in variables ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        return new ChildProcess(start);
    }

    /// <summary>The standard output of a command that must succeed.</summary>
    public static async Task<string> Run(params string[] arguments)
    {
        using var console = Start(arguments);
        return await console.Success();
    }
}
