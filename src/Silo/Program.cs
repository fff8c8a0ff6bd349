using System.CommandLine;
using OptCluster.Silo.Network;
using OptCluster.Silo.Security;
using OptCluster.Silo.Settings;

namespace OptCluster.Silo;

/// <summary>A silo by itself: <c>optcluster silo</c> without the console.</summary>
internal static class Program
{
    private const int BadInput = 2;
    private const int Unreachable = 3;

    private static readonly TimeSpan GracePeriod = TimeSpan.FromSeconds(30);

    private static async Task<int> Main(string[] arguments)
    {
        var command = new RootCommand(ClusterSilo.Purpose);
        var flags = new SiloFlags(command);
        command.SetAction((parsed, stop) => ClusterSilo.Run(flags.Read(parsed), stop));
        var given = command.Parse(arguments);
        if (given.Errors is [var mistake, ..])
        {
            await Console.Error.WriteLineAsync($"error: {Secrets.Hide(mistake.Message)}");
            return BadInput;
        }

        try
        {
            return await given.InvokeAsync(new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = GracePeriod,
            });
        }
        catch (Exception error) when (error is InputException or CannotConnectException)
        {
            await Console.Error.WriteLineAsync($"error: {error.Message}");
            return error is InputException ? BadInput : Unreachable;
        }
    }
}
