using System.IO.Pipes;
using Microsoft.Win32.SafeHandles;

namespace OptCluster.Programs.Processes;

/// <summary>Both ends of a pipe that no child inherits unless it is given one. A closed end's descriptor is -1.</summary>
internal sealed class PosixPipe : IDisposable
{
    private readonly AnonymousPipeServerStream writer = new(PipeDirection.Out, HandleInheritability.None);
    private readonly SafePipeHandle reader;

    public PosixPipe()
    {
        reader = writer.ClientSafePipeHandle;
        ReadEnd = (int)reader.DangerousGetHandle();
        WriteEnd = (int)writer.SafePipeHandle.DangerousGetHandle();
    }

    public int ReadEnd { get; private set; }

    public int WriteEnd { get; private set; }

    public bool HoldsBytes
    {
        get
        {
            Span<Posix.Watch> watch = [new(ReadEnd, Posix.Readable)];
            return Posix.Poll(watch, 0) && (watch[0].Happened & Posix.Readable) != 0;
        }
    }

    public void CloseReadEnd()
    {
        ReadEnd = -1;
        reader.Dispose();
    }

    public void CloseWriteEnd()
    {
        WriteEnd = -1;
        writer.Dispose();
    }

    public void Dispose()
    {
        CloseReadEnd();
        CloseWriteEnd();
    }
}
