using OptCluster.Problems;
using OptCluster.Search;

namespace OptCluster.Algorithms.Auto;

/// <summary>The default algorithm, which takes every problem.</summary>
internal static class AutoEntry
{
    // Each is the best that we have for the problems that it takes, and the narrowest come first.
    private static readonly string[] Specialists = ["eax", "nsga2"];

    public static AlgorithmEntry Entry { get; } = new(Catalogue.DefaultName, "chooses its methods from the problem", ~ProblemTraits.None, Configure);

    private static Algorithm Configure(AlgorithmRequest request)
    {
        var able = Catalogue.Entries.Where(entry => entry != Entry && entry.CanSolve(request.Problem)).ToList();
        var chosen = able.Find(entry => Specialists.Contains(entry.Name) && !entry.Handles.HasFlag(ProblemTraits.Numbers | ProblemTraits.OneObjective)) ?? able[0];
        request.Options.Resolved["method"] = chosen.Name;
        return chosen.Configure(request);
    }
}
