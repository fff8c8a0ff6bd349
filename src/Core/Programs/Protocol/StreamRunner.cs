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
        "In stream mode a program must read a line at a time, "
        + "and flush each answer with its newline (in Python: print(…, flush=True))";

    private const double BlockCheckGrowth = 1.5;

    // A silent program is checked for being blocked on its input after this time, and then at growing intervals.
    private static readonly TimeSpan FirstBlockCheck = TimeSpan.FromSeconds(0.25);

    private static readonly TimeSpan TimeToExit = TimeSpan.FromSeconds(1);

    private Conversation? conversation;

    // The points sent to the current process.
    private long asked;

    public Outcome Run(double[] values, CancellationToken cancellation)
    {
        try
        {
            while (true)
            {
                var running = EnsureRunning(values);
                if (Ask(running, values, cancellation) is { } outcome)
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
        var start = Stopwatch.GetTimestamp();
        while (!running.HasEnded && Stopwatch.GetElapsedTime(start) < TimeToExit)
        {
            running.Listen();
        }
    }

    private Conversation EnsureRunning(double[] values)
    {
        if (conversation?.Listen(wait: false) == true)
        {
            conversation.CatchUp();
            RefuseSurplus(conversation);
        }

        if (conversation is null or { HasEnded: true })
        {
            Stop();
            conversation = launcher.Start(values);
            asked = 0;
        }

        return conversation;
    }

    /// <summary>Null if the process turns out to have ended before this point reached it.</summary>
    private Outcome? Ask(Conversation running, double[] values, CancellationToken cancellation)
    {
        var transcript = running.Transcript;
        var start = Stopwatch.GetTimestamp();
        var nextBlockCheck = FirstBlockCheck;
        transcript.Log.Clear();
        running.Child.Send(InputLine.Of(program.Inputs, values));
        asked++;
        while (transcript.Answers < asked)
        {
            cancellation.ThrowIfCancellationRequested();
            var waited = Stopwatch.GetElapsedTime(start);
            if (running.HasEnded)
            {
                var endedBeforeThisPoint = asked > 1 && running.Child.LeftInputUnread;
                return StopWith(endedBeforeThisPoint ? null : running.FailByExit(cancellation));
            }

            if (waited > program.Timeout)
            {
                return AnswerOrTimeOut(running);
            }

            if (waited > nextBlockCheck)
            {
                nextBlockCheck = waited * BlockCheckGrowth;
                if (running.Child.OnlyAwaitsInput())
                {
                    return StopWith(ExplainSilence(running));
                }
            }

            running.Listen();
        }

        RefuseSurplus(running);
        return transcript.LastAnswer;
    }

    /// <summary>The time is up, but an answer that is already in the pipe still counts.</summary>
    private Outcome? AnswerOrTimeOut(Conversation running)
    {
        running.CatchUp();
        if (running.Transcript.Answers == asked)
        {
            return running.Transcript.LastAnswer;
        }

        var advice = asked == 1 ? $". {FlushAdvice}" : "";
        return StopWith(running.Transcript.Log.Fail($"the program timed out after {program.TimeoutText}{advice}"));
    }

    /// <summary>Closes the input of a program that waits for more, to see whether its answer was only unflushed.</summary>
    private Outcome ExplainSilence(Conversation running)
    {
        LetFinish(running);
        var wasUnflushed = running.Transcript.Answers >= asked;
        if (wasUnflushed && asked == 1)
        {
            throw new UnrunnableException($"its answer came only when its input was closed. {FlushAdvice}.");
        }

        var cause = wasUnflushed ? "the program did not flush its answer" : "the program read on without answering";
        return running.Transcript.Log.Fail(cause);
    }

    /// <summary>One answer too many would give every later point the score of the one before it.</summary>
    private void RefuseSurplus(Conversation running)
    {
        if (running.Transcript.Answers > asked)
        {
            throw new UnrunnableException(
                "it gave more than one answer for a point. "
                    + "Every line that is a number or a JSON object is an answer: log to standard error.");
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
