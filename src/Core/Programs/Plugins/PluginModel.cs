using OptCluster.Problems;

namespace OptCluster.Programs.Plugins;

/// <summary>A C# class. Each slot loads its own copy, so that not even static fields are shared between evaluations that run at once.</summary>
internal sealed record PluginModel(SearchSpace Space, OutputLayout Layout, string Assembly, string? Type) : Model(Space, Layout)
{
    public override string Title => "The plugin";

    public override IModelRunner Open(Workshop workshop, WorkingFolder folder) => new PluginRunner(this, folder.Root);
}
