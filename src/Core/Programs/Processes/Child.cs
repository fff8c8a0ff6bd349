namespace OptCluster.Programs.Processes;

/// <summary>What a child is started from. <see cref="Mark"/> is a variable's value that its descendants inherit, and are recognised by.</summary>
internal sealed record Launch(string Executable, IReadOnlyList<string> Arguments, string Folder, IReadOnlyDictionary<string, string> Environment, string Mark);

internal enum ChildEvent
{
    Silence,
    Output,
    Error,

    /// <summary>It has exited, and all that it wrote has been received.</summary>
    Ended,
}

/// <summary>A running program with all its descendants, used by one thread. Disposing of it kills them all.</summary>
internal abstract class Child : IDisposable
{
    protected const int ChunkBytes = 1 << 16;

    /// <summary>Known once it has ended. A signal is given as its negative.</summary>
    public abstract int ExitCode { get; }

    /// <summary>Whether it ended without taking what it was last sent.</summary>
    public abstract bool LeftInputUnread { get; }

    /// <summary>Never blocks, even if the program does not read. The bytes must stay unchanged until the next call.</summary>
    public abstract void Send(ReadOnlyMemory<byte> input);

    /// <summary>Closes the input after what has been sent.</summary>
    public abstract void EndInput();

    /// <summary>Waits, at most so long, for the next thing to happen. The bytes are valid until the next call.</summary>
    public abstract ChildEvent Receive(int milliseconds, out ReadOnlySpan<byte> bytes);

    /// <summary>Whether it has read all its input and does nothing but wait for more. False wherever that cannot be told.</summary>
    public virtual bool OnlyAwaitsInput() => false;

    public abstract void Dispose();
}
