using System.CommandLine;
using OptCluster.Silo.Security;

namespace OptCluster.Silo;

/// <summary>A silo by itself: <c>optcluster silo</c> without the console.</summary>
internal static class Program
{
    private const int BadInput = 2;
    private const int Unreachable = 3;

    private static async Task<int> Main(string[] arguments)
    {
        var given = SiloCommand.Define(new RootCommand(SiloCommand.Description)).Parse(arguments);
        if (given.Errors is [var mistake, ..])
        {
            await Console.Error.WriteLineAsync($"error: {Secrets.Hide(mistake.Message)}");
            return BadInput;
        }

        try
        {
            return await given.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (Exception error) when (error is InputException or UnreachableException)
        {
            await Console.Error.WriteLineAsync($"error: {error.Message}");
            return error is InputException ? BadInput : Unreachable;
        }
    }
}
