using System.Diagnostics;
using System.Runtime.InteropServices;

namespace OptCluster.Client.Shell;

/// <summary>Turns Ctrl+C, SIGTERM or a closed terminal into a request to stop. A later signal ends the process at once.</summary>
internal sealed class Interruption : IDisposable
{
    // A launcher such as 'dotnet run' or 'timeout' forwards a signal that the process has had already.
    // So a signal this soon after the first is taken for a duplicate.
    private static readonly TimeSpan DuplicateWindow = TimeSpan.FromSeconds(1);

    private static readonly PosixSignal[] Signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];

    private readonly CancellationTokenSource requested = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstSignal;

    public Interruption() =>
        registrations = Array.ConvertAll(Signals, signal => PosixSignalRegistration.Create(signal, Handle));

    public CancellationToken Token => requested.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        requested.Dispose();
    }

    private void Handle(PosixSignalContext signal)
    {
        Interlocked.CompareExchange(ref firstSignal, Stopwatch.GetTimestamp(), 0);
        signal.Cancel = Stopwatch.GetElapsedTime(firstSignal) < DuplicateWindow;
        _ = requested.CancelAsync();
    }
}
