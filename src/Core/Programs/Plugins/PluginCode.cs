using OptCluster.Evaluations;

namespace OptCluster.Programs.Plugins;

/// <summary>
/// A C# class. Each slot loads its own copy, so that not even static fields are shared between evaluations that run at once.
/// </summary>
internal sealed record PluginCode(InputLayout Inputs, OutputLayout Layout, string Assembly, string? Type)
    : UserCode(Inputs, Layout)
{
    public override string Title => "The plugin";

    protected override IRunner OpenRunner(ProgramHost programHost, WorkingFolder folder) => new PluginRunner(this, folder.Root);
}
