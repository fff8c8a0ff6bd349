using OptCluster.Evaluations;
using OptCluster.Model;

namespace OptCluster.Programs.Plugins;

/// <summary>
/// A C# class. Each slot loads its own copy, so that not even static fields are shared between evaluations that run at once.
/// </summary>
internal sealed record PluginCode(SearchSpace Space, OutputLayout Layout, string Assembly, string? Type) : UserCode(Space, Layout)
{
    public override string Title => "The plugin";

    public override IRunner Open(ProgramHost programHost, WorkingFolder folder) => new PluginRunner(this, folder.Root);
}
