using System.Buffers;

namespace OptCluster.Programs.Processes;

/// <summary>
/// A child on Linux or macOS. One thread polls its three pipes, so that an answer costs no hand-over between threads.
/// </summary>
internal sealed class PosixChild : Child
{
    // This process keeps the input's read end too: a write then never fails, and what the program left unread can be seen.
    private readonly PosixPipe input = new();
    private readonly PosixPipe output = new();
    private readonly PosixPipe error = new();
    private readonly Watchdog watchdog;
    private readonly ProcessTree tree;
    private readonly byte[] buffer;
    private ReadOnlyMemory<byte> unsent;
    private bool inputEnds;
    private int? exitCode;

    public PosixChild(Launch launch, Watchdog watchdog)
    {
        try
        {
            tree = new ProcessTree(Posix.Spawn(launch, input.ReadEnd, output.WriteEnd, error.WriteEnd), launch.Mark);
        }
        catch
        {
            ClosePipes();
            throw;
        }

        this.watchdog = watchdog;
        watchdog.Watch(tree.Root);
        output.CloseWriteEnd();
        error.CloseWriteEnd();
        buffer = ArrayPool<byte>.Shared.Rent(ChunkBytes);
    }

    public override int ExitCode => exitCode ?? throw new InvalidOperationException("The program still runs.");

    public override bool LeftInputUnread => input.HoldsBytes;

    public override void Send(ReadOnlyMemory<byte> bytes) => unsent = bytes;

    public override void EndInput() => inputEnds = true;

    public override ChildEvent Receive(int milliseconds, out ReadOnlySpan<byte> bytes)
    {
        bytes = default;
        if (inputEnds && unsent.IsEmpty && input.WriteEnd >= 0)
        {
            input.CloseWriteEnd();
        }

        // A descendant may hold the pipes open for ever, so after the exit only what is already in them counts.
        var pipesEnded = output.ReadEnd < 0 && error.ReadEnd < 0;
        var hadExited = HasExited();
        var timeout = hadExited ? 0
            : pipesEnded ? Math.Min(1, milliseconds)
            : milliseconds;
        Span<Posix.Watch> watches =
        [
            new(error.ReadEnd, Posix.Readable),
            new(output.ReadEnd, Posix.Readable),
            new(unsent.IsEmpty ? -1 : input.WriteEnd, Posix.Writable),
        ];
        if (!Posix.Poll(watches, timeout))
        {
            return hadExited ? ChildEvent.Ended : ChildEvent.Silence;
        }

        var errorIsReady = watches[0].Happened != 0;
        var outputIsReady = watches[1].Happened != 0;
        var inputIsReady = watches[2].Happened != 0;
        if (inputIsReady)
        {
            var chunk = unsent.Span[..Math.Min(unsent.Length, Posix.AtomicWriteBytes)];
            var written = Posix.Write(input.WriteEnd, chunk);
            unsent = unsent[Math.Max(0, written)..];
        }

        if (outputIsReady && TryRead(output, out bytes))
        {
            return ChildEvent.Output;
        }

        return errorIsReady && TryRead(error, out bytes) ? ChildEvent.Error : ChildEvent.Silence;
    }

    public override bool OnlyAwaitsInput() =>
        unsent.IsEmpty && !input.HoldsBytes && InputWait.IsBlockedOnInput(tree, input.ReadEnd) && !output.HoldsBytes;

    public override void Dispose()
    {
        if (exitCode is null)
        {
            tree.KillAll();
            exitCode = Posix.Reap(tree.Root, wait: true);
            watchdog.Forget(tree.Root);
        }

        ClosePipes();
        ArrayPool<byte>.Shared.Return(buffer);
    }

    private bool TryRead(PosixPipe pipe, out ReadOnlySpan<byte> bytes)
    {
        var count = Posix.Read(pipe.ReadEnd, buffer);
        if (count == 0)
        {
            pipe.CloseReadEnd();
        }

        bytes = buffer.AsSpan(0, Math.Max(0, count));
        return count > 0;
    }

    private bool HasExited()
    {
        if (exitCode is not null)
        {
            return true;
        }

        exitCode = Posix.Reap(tree.Root, wait: false);
        if (exitCode is null)
        {
            return false;
        }

        Posix.KillGroup(tree.Root);
        watchdog.Forget(tree.Root);
        return true;
    }

    private void ClosePipes()
    {
        input.Dispose();
        output.Dispose();
        error.Dispose();
    }
}
