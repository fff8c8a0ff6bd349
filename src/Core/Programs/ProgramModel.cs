using OptCluster.Problems;
using OptCluster.Programs.Protocol;

namespace OptCluster.Programs;

internal enum ProgramMode
{
    /// <summary>A process an evaluation.</summary>
    Once,

    /// <summary>A process a slot.</summary>
    Stream,
}

internal sealed record ProgramModel(SearchSpace Space, OutputLayout Layout, CommandTemplate Command, ProgramMode Mode) : Model(Space, Layout)
{
    public override string Title => "The program";

    public override IModelRunner Open(Workshop workshop, WorkingFolder folder)
    {
        var launcher = new Launcher(this, workshop, folder);
        return Mode == ProgramMode.Once ? new OnceRunner(this, launcher) : new StreamRunner(this, launcher);
    }
}
