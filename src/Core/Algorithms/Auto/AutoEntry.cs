using OptCluster.Algorithms.Configuration;
using OptCluster.Algorithms.Eax;
using OptCluster.Algorithms.Memetic;
using OptCluster.Algorithms.Mspso;
using OptCluster.Algorithms.Nsga2;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Auto;

/// <summary>
/// The default algorithm, which takes every problem. It hands special kinds to their specialists, and the rest to a portfolio.
/// </summary>
internal static class AutoEntry
{
    public const string Name = "auto";

    /// <summary>A problem goes to the first specialist whose trait it has.</summary>
    private static readonly (ProblemTraits Trait, AlgorithmEntry Entry)[] Specialists =
    [
        (ProblemTraits.Transport, MspsoAlgorithm.Entry),
        (ProblemTraits.SeveralObjectives, Nsga2Algorithm.Entry with { Configure = Nsga2Algorithm.ConfigureAdaptive }),
        (ProblemTraits.Tour, EaxAlgorithm.Entry),
        (ProblemTraits.Permutations, MemeticAlgorithm.Entry),
    ];

    public static AlgorithmEntry Entry { get; } =
        new(Name, "chooses its methods from the problem", ~ProblemTraits.None, Configure);

    private static Algorithm Configure(AlgorithmRequest request)
    {
        foreach (var (trait, specialist) in Specialists)
        {
            if (request.Problem.Traits.HasFlag(trait))
            {
                request.Options.Resolved["method"] = specialist.Name;
                return specialist.Configure(request);
            }
        }

        return new PortfolioReader(request).Read();
    }
}
