using OptCluster.Evaluations;
using OptCluster.Programs.Processes;

namespace OptCluster.Programs.Protocol;

/// <summary>One process of a program, and what it has printed.</summary>
internal sealed class Conversation(Child child, OutputLayout layout) : IDisposable
{
    // How soon a time-out, a cancellation or an exit behind open pipes is noticed.
    private const int PollMilliseconds = 50;

    // More chunks than the pipes can hold, so that catching up reads all that was waiting.
    private const int MostWaitingChunks = 16;

    private const int InterruptSignal = 2;
    private const int TerminateSignal = 15;

    private static readonly TimeSpan ShutdownNotice = TimeSpan.FromSeconds(2);

    public Child Child => child;

    public Transcript Transcript { get; } = new(layout);

    public bool HasEnded { get; private set; }

    /// <summary>Handles the program's next output or its exit, if that comes soon. Returns whether it wrote anything.</summary>
    public bool Listen(bool wait = true)
    {
        switch (child.Receive(wait ? PollMilliseconds : 0, out var bytes))
        {
            case ChildEvent.Output:
                Transcript.Append(bytes);
                return true;
            case ChildEvent.Error:
                Transcript.Log.Append(bytes);
                return true;
            case ChildEvent.Ended:
                Transcript.EndLine();
                HasEnded = true;
                return false;
            default:
                return false;
        }
    }

    /// <summary>
    /// Handles what has already happened, without waiting. If this process was suspended, the program may have answered long ago.
    /// </summary>
    public void CatchUp()
    {
        for (var chunk = 0; chunk < MostWaitingChunks && !HasEnded; chunk++)
        {
            Listen(wait: false);
        }
    }

    /// <summary>The failure of a program that has ended badly, or without an answer.</summary>
    public Outcome FailByExit(CancellationToken cancellation)
    {
        if (-child.ExitCode is InterruptSignal or TerminateSignal)
        {
            // A service manager signals every process at once. If OptCluster is stopping too, the point is not to blame.
            cancellation.WaitHandle.WaitOne(ShutdownNotice);
            cancellation.ThrowIfCancellationRequested();
        }

        return Transcript.Log.Fail(child.ExitCode switch
        {
            0 when Transcript.Log.LooksLikeUtf16 => "the program seems to print UTF-16, where UTF-8 is required",
            0 => "the program printed no answer, which is a line holding a JSON object or a number",
            < 0 when !OperatingSystem.IsWindows() =>
                FormattableString.Invariant($"the program was killed by signal {-child.ExitCode}"),
            var code => FormattableString.Invariant($"the program exited with code {code}"),
        });
    }

    public void Dispose() => child.Dispose();
}
