using System.ComponentModel;
using OptCluster.Programs.Processes;

namespace OptCluster.Programs.Protocol;

/// <summary>Starts a program's processes in one slot. Disposing of it kills whatever they left running.</summary>
internal sealed class Launcher(ProgramCode program, ProgramHost programHost, WorkingFolder folder) : IDisposable
{
    private const int MostAttempts = 20;
    private const int RetryMilliseconds = 25;

    private readonly Dictionary<string, string> environment =
        ChildEnvironment.For(folder.Root, folder.Mark, Environment.GetEnvironmentVariables());

    public Conversation Start(double[] values)
    {
        if (program.Mode == ProgramMode.Once)
        {
            environment["OPTCLUSTER_EVALUATION"] = Guid.NewGuid().ToString("N");
        }

        var words = program.Command.Fill(values);
        var launch = new Launch(Executables.Find(words[0], folder.Root), words[1..], folder.Root, environment, folder.Mark);
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return new Conversation(programHost.Start(launch), program.Layout);
            }
            catch (Win32Exception error) when (error.NativeErrorCode == Posix.TextBusy && attempt < MostAttempts)
            {
                // Another slot's child was forked while this file was being written, and holds it open until it execs.
                Thread.Sleep(RetryMilliseconds);
            }
            catch (Win32Exception error)
            {
                throw Executables.Explain(words[0], launch.Executable, error);
            }
        }
    }

    public void Dispose() => ProcessTree.KillStrays(folder.Mark);
}
