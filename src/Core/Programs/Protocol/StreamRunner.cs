using System.Diagnostics;
using OptCluster.Evaluations;

namespace OptCluster.Programs.Protocol;

/// <summary>
/// A process that answers line after line. It is sent one point at a time, so that when it dies or hangs the blame is clear:
/// that evaluation fails, and the next one gets a new process.
/// </summary>
internal sealed class StreamRunner(ProgramCode program, Launcher launcher) : IRunner
{
    private const string FlushAdvice =
        "In stream mode a program must read a line at a time, and flush each answer with its newline (in Python: print(…, flush=True))";

    private static readonly TimeSpan FirstLook = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan TimeToExit = TimeSpan.FromSeconds(1);

    private Conversation? conversation;
    private long asked;

    public Outcome Run(double[] values, CancellationToken cancellation)
    {
        try
        {
            while (true)
            {
                if (Ask(Ready(values), values, cancellation) is { } outcome)
                {
                    return outcome;
                }
            }
        }
        catch
        {
            Stop();
            throw;
        }
    }

    public void Dispose()
    {
        if (conversation is not null)
        {
            LetFinish(conversation);
        }

        Stop();
        launcher.Dispose();
    }

    /// <summary>The end of its input is a program's cue to write what it has buffered, and to exit.</summary>
    private static void LetFinish(Conversation running)
    {
        running.Child.EndInput();
        for (var start = Stopwatch.GetTimestamp(); !running.HasEnded && Stopwatch.GetElapsedTime(start) < TimeToExit;)
        {
            running.Listen();
        }
    }

    private Conversation Ready(double[] values)
    {
        if (conversation?.Listen(wait: false) == true)
        {
            conversation.CatchUp();
            RefuseSurplus(conversation);
        }

        if (conversation is null or { HasEnded: true })
        {
            Stop();
            (conversation, asked) = (launcher.Start(values), 0);
        }

        return conversation;
    }

    /// <summary>Null if the process turns out to have ended before this point reached it.</summary>
    private Outcome? Ask(Conversation running, double[] values, CancellationToken cancellation)
    {
        var transcript = running.Transcript;
        var (start, nextLook) = (Stopwatch.GetTimestamp(), FirstLook);
        transcript.Log.Clear();
        running.Child.Send(InputLine.Of(program.Space, values));
        for (asked++; transcript.Answers < asked; running.Listen())
        {
            cancellation.ThrowIfCancellationRequested();
            var waited = Stopwatch.GetElapsedTime(start);
            if (running.HasEnded)
            {
                return StopWith(asked > 1 && running.Child.LeftInputUnread ? null : running.FailByExit(cancellation));
            }

            if (waited > program.Timeout)
            {
                running.CatchUp();
                var cause = $"the program timed out after {program.TimeoutText}{(asked == 1 ? $". {FlushAdvice}" : "")}";
                return transcript.Answers == asked ? transcript.LastAnswer : StopWith(transcript.Log.Fail(cause));
            }

            if (waited > nextLook)
            {
                nextLook = waited * 1.5;
                if (running.Child.OnlyAwaitsInput())
                {
                    return StopWith(ExplainSilence(running));
                }
            }
        }

        RefuseSurplus(running);
        return transcript.LastAnswer;
    }

    private Outcome ExplainSilence(Conversation running)
    {
        LetFinish(running);
        var wasWithheld = running.Transcript.Answers >= asked;
        return wasWithheld && asked == 1
            ? throw new UnrunnableException($"its answer came only when its input was closed. {FlushAdvice}.")
            : running.Transcript.Log.Fail(wasWithheld ? "the program did not flush its answer" : "the program read on without answering");
    }

    /// <summary>One answer too many would give every later point the score of the one before it.</summary>
    private void RefuseSurplus(Conversation running)
    {
        if (running.Transcript.Answers > asked)
        {
            throw new UnrunnableException(
                "it gave more than one answer for a point. Every line that is a number or a JSON object is an answer: log to standard error.");
        }
    }

    private Outcome? StopWith(Outcome? outcome)
    {
        Stop();
        return outcome;
    }

    private void Stop()
    {
        conversation?.Dispose();
        conversation = null;
    }
}
