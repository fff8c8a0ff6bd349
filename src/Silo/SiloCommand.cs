using System.CommandLine;
using System.Runtime.InteropServices;
using OptCluster.Silo.Settings;

namespace OptCluster.Silo;

internal static class SiloCommand
{
    public const string Description = "Join a cluster as a silo, and serve until stopped.";

    /// <summary>Gives a command the silo's flags and action.</summary>
    public static Command Define(Command command)
    {
        var flags = new SiloFlags(command);
        command.SetAction((given, _) => Run(flags.Read(given)));
        return command;
    }

    /// <summary>The first signal hands the work over; a second one ends the process at once.</summary>
    private static async Task Run(SiloSettings settings)
    {
        using var stop = new CancellationTokenSource();
        void OnSignal(PosixSignalContext signal)
        {
            signal.Cancel = !stop.IsCancellationRequested;
            _ = stop.CancelAsync();
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
        await ClusterSilo.Run(settings, stop.Token);
    }
}
