using System.Diagnostics;

namespace OptCluster.Programs.Protocol;

/// <summary>A process for each evaluation: it gets one line, and its last answer counts if it exits with zero.</summary>
internal sealed class OnceRunner(ProgramModel program, Launcher launcher) : IModelRunner
{
    public Outcome Run(double[] values, CancellationToken cancellation)
    {
        var start = Stopwatch.GetTimestamp();
        using var conversation = launcher.Start(values);
        conversation.Child.Send(InputLine.Of(program.Space, values));
        conversation.Child.EndInput();
        while (!conversation.HasEnded)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Stopwatch.GetElapsedTime(start) > program.Timeout)
            {
                return conversation.Transcript.Log.Fail($"the program timed out after {program.TimeoutText}");
            }

            conversation.Listen();
        }

        return conversation is { Child.ExitCode: 0, Transcript.LastAnswer: { } answer } ? answer : conversation.FailByExit(cancellation);
    }

    public void Dispose() => launcher.Dispose();
}
