using System.Text.Json.Nodes;
using OptCluster.Algorithms.Configuration;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms;

/// <summary>Every algorithm that a job can name.</summary>
internal static class Catalogue
{
    public const string DefaultName = Auto.AutoEntry.Name;

    public static IReadOnlyList<AlgorithmEntry> Entries { get; } =
    [
        Auto.AutoEntry.Entry,
        Cmaes.CmaesAlgorithm.Entry,
        De.DeAlgorithm.Entry,
        Eax.EaxAlgorithm.Entry,
        Lshade.LshadeAlgorithm.Entry,
        Memetic.MemeticAlgorithm.Entry,
        Qpga.QpgaAlgorithm.Entry,
        Saga.SagaAlgorithm.Entry,
        Mpga.MpgaAlgorithm.Entry,
        Made.MadeAlgorithm.Entry,
        Pso.PsoAlgorithm.Entry,
        Mspso.MspsoAlgorithm.Entry,
        Nsga2.Nsga2Algorithm.Entry,
    ];

    /// <summary>Reads a job's <c>algorithm</c>: a name, or a map with a name and options.</summary>
    public static (Algorithm Algorithm, JsonObject Settings) Configure(
        Node node,
        Problem problem,
        StopRules stop,
        Edition edition)
    {
        var options = new Section(node as MapNode ?? new MapNode(node.Place, []), "algorithm");
        var nameNode = node is MapNode ? options.Find("name") : node;
        var name = nameNode?.AsText("algorithm.name").Trim() ?? DefaultName;
        var place = nameNode?.Place ?? node.Place;
        var entry = Find(name, place);
        if (!entry.CanSolve(problem))
        {
            var able = NamesOf(Entries.Where(other => other.CanSolve(problem)));
            var unsupported = Describe(problem.Traits & ~entry.Handles);
            throw new InputException(place, $"{entry.Name} cannot solve a problem with {unsupported}. Use one that can: {able}.");
        }

        options.Resolved["name"] = entry.Name;
        var algorithm = entry.Configure(new AlgorithmRequest(options, problem, stop, edition));
        options.RefuseUnknownKeys();
        return (algorithm, options.Resolved);
    }

    private static AlgorithmEntry Find(string name, Place place)
    {
        if (Entries.FirstOrDefault(entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } found)
        {
            return found;
        }

        var hint = Suggestion.Hint(name, Entries.Select(entry => entry.Name));
        throw new InputException(place, $"there is no algorithm {NodeValues.Quote(name)}.{hint} Choose from {NamesOf(Entries)}.");
    }

    private static string NamesOf(IEnumerable<AlgorithmEntry> entries) => string.Join(", ", entries.Select(entry => entry.Name));

    private static string Describe(ProblemTraits traits) =>
        traits.HasFlag(ProblemTraits.Transport) ? "a transport plan"
        : traits.HasFlag(ProblemTraits.Tour) ? "a TSPLIB tour"
        : traits.HasFlag(ProblemTraits.Permutations) ? "a permutation variable"
        : traits.HasFlag(ProblemTraits.Numbers) ? "real, integer or choice variables"
        : traits.HasFlag(ProblemTraits.SeveralObjectives) ? "several objectives"
        : "only one objective";
}
