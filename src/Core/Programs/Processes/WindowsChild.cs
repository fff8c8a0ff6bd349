using System.Collections.Concurrent;
using System.Diagnostics;

namespace OptCluster.Programs.Processes;

/// <summary>
/// A child on Windows. It has a hidden console of its own, which Ctrl+C does not reach, and a job object that holds its
/// descendants.
/// </summary>
internal sealed class WindowsChild : Child
{
    private const int MostWaitingChunks = 16;

    private readonly BlockingCollection<(ChildEvent Event, byte[] Bytes)> events = new(MostWaitingChunks);
    private readonly CancellationTokenSource disposed = new();
    private readonly Process process;
    private readonly JobObject? descendants;
    private Task sending = Task.CompletedTask;

    public WindowsChild(Launch launch)
    {
        var start = new ProcessStartInfo(launch.Executable, launch.Arguments)
        {
            WorkingDirectory = launch.Folder,
            CreateNoWindow = true,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment.Clear();
        foreach (var (name, value) in launch.Environment)
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start) ?? throw new InvalidOperationException("No process was started.");
        descendants = OperatingSystem.IsWindows() ? JobObject.Around(process) : null;
        var output = Relay(process.StandardOutput.BaseStream, ChildEvent.Output);
        var error = Relay(process.StandardError.BaseStream, ChildEvent.Error);
        _ = CompleteAfterExit(output, error);
    }

    public override int ExitCode => process.ExitCode;

    /// <summary>The pipe cannot tell, so a clean exit is taken to mean that the program stopped before this input.</summary>
    public override bool LeftInputUnread => ExitCode == 0;

    public override void Send(ReadOnlyMemory<byte> input)
    {
        var bytes = input.ToArray();
        Enqueue(stream =>
        {
            stream.Write(bytes);
            stream.Flush();
        });
    }

    public override void EndInput() => Enqueue(stream => stream.Dispose());

    public override ChildEvent Receive(int milliseconds, out ReadOnlySpan<byte> bytes)
    {
        var happened = events.TryTake(out var next, milliseconds);
        bytes = next.Bytes;
        return happened ? next.Event
            : events.IsCompleted ? ChildEvent.Ended
            : ChildEvent.Silence;
    }

    public override void Dispose()
    {
        disposed.Cancel();
        descendants?.Dispose();
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }

    private void Enqueue(Action<Stream> write)
    {
        // A write fails only when the program has closed its input, which it is free to do.
        var stream = process.StandardInput.BaseStream;
        sending = sending.ContinueWith(_ => write(stream), TaskScheduler.Default);
    }

    private Task Relay(Stream stream, ChildEvent kind) => Task.Factory.StartNew(
        () =>
        {
            var buffer = new byte[ChunkBytes];
            while (stream.Read(buffer) is var count and > 0)
            {
                events.Add((kind, buffer[..count]), disposed.Token);
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    private async Task CompleteAfterExit(params Task[] relays)
    {
        await process.WaitForExitAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        descendants?.Dispose();
        await Task.WhenAll(relays).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        events.CompleteAdding();
    }
}
