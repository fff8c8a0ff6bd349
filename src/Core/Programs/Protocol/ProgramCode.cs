using OptCluster.Evaluations;

namespace OptCluster.Programs.Protocol;

internal enum ProgramMode
{
    /// <summary>A new process for each evaluation.</summary>
    Once,

    /// <summary>One long-lived process for each slot.</summary>
    Stream,
}

/// <summary>An external program, which reads points on its standard input and answers on its standard output.</summary>
internal sealed record ProgramCode(InputLayout Inputs, OutputLayout Layout, CommandTemplate Command, ProgramMode Mode)
    : UserCode(Inputs, Layout)
{
    public override string Title => "The program";

    protected override IRunner OpenRunner(ProgramHost programHost, WorkingFolder folder)
    {
        var launcher = new Launcher(this, programHost, folder);
        return Mode == ProgramMode.Once ? new OnceRunner(this, launcher) : new StreamRunner(this, launcher);
    }
}
