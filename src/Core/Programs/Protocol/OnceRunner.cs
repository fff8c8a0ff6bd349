using System.Diagnostics;
using OptCluster.Evaluations;

namespace OptCluster.Programs.Protocol;

/// <summary>A process for each evaluation: it gets one line, and its last answer counts if it exits with zero.</summary>
internal sealed class OnceRunner(ProgramCode program, Launcher launcher) : IRunner
{
    public Outcome Run(double[] values, CancellationToken cancellation)
    {
        var start = Stopwatch.GetTimestamp();
        using var conversation = launcher.Start(values);
        conversation.Child.Send(InputLine.Of(program.Inputs, values));
        conversation.Child.EndInput();
        while (!conversation.HasEnded && Stopwatch.GetElapsedTime(start) <= program.Timeout)
        {
            cancellation.ThrowIfCancellationRequested();
            conversation.Listen();
        }

        conversation.CatchUp();
        return conversation switch
        {
            { HasEnded: false } => conversation.Transcript.Log.Fail($"the program timed out after {program.TimeoutText}"),
            { Child.ExitCode: 0, Transcript.LastAnswer: { } answer } => answer,
            _ => conversation.FailByExit(cancellation),
        };
    }

    public void Dispose() => launcher.Dispose();
}
