namespace OptCluster.Programs.Processes;

/// <summary>
/// What a child is started from. <see cref="Mark"/> is the value of an environment variable that the child's descendants
/// inherit, and by which they are recognised.
/// </summary>
internal sealed record Launch(
    string Executable,
    IReadOnlyList<string> Arguments,
    string Folder,
    IReadOnlyDictionary<string, string> Environment,
    string Mark);

internal enum ChildEvent
{
    Silence,
    Output,
    Error,

    /// <summary>The child has exited, and all that it wrote has been received.</summary>
    Ended,
}

/// <summary>A running program with all its descendants, used by one thread. Disposing of it kills them all.</summary>
internal abstract class Child : IDisposable
{
    protected const int ChunkBytes = 1 << 16;

    /// <summary>Known once the program has ended. If a signal killed it, this is the signal's number, negated.</summary>
    public abstract int ExitCode { get; }

    /// <summary>Whether the program ended without reading what it was last sent.</summary>
    public abstract bool LeftInputUnread { get; }

    /// <summary>Never blocks, even if the program does not read. The bytes must stay unchanged until the next call.</summary>
    public abstract void Send(ReadOnlyMemory<byte> input);

    /// <summary>Closes the input after what has been sent.</summary>
    public abstract void EndInput();

    /// <summary>Waits up to the given time for the next event. The bytes are valid until the next call.</summary>
    public abstract ChildEvent Receive(int milliseconds, out ReadOnlySpan<byte> bytes);

    /// <summary>Whether the program has read all its input and only waits for more. False where that cannot be told.</summary>
    public virtual bool OnlyAwaitsInput() => false;

    public abstract void Dispose();
}
