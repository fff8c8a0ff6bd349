using OptCluster.Evaluations;
using OptCluster.Model;

namespace OptCluster.Programs.Protocol;

internal enum ProgramMode
{
    /// <summary>A process an evaluation.</summary>
    Once,

    /// <summary>A process a slot.</summary>
    Stream,
}

internal sealed record ProgramCode(SearchSpace Space, OutputLayout Layout, CommandTemplate Command, ProgramMode Mode) : UserCode(Space, Layout)
{
    public override string Title => "The program";

    public override IRunner Open(ProgramHost programHost, WorkingFolder folder)
    {
        var launcher = new Launcher(this, programHost, folder);
        return Mode == ProgramMode.Once ? new OnceRunner(this, launcher) : new StreamRunner(this, launcher);
    }
}
