using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Search;

/// <summary>The base of everything that an island or a coordination saves in a checkpoint.</summary>
[GenerateSerializer, Alias("algorithm-state")]
internal abstract class AlgorithmState;

/// <summary>What an island or a coordination is built from, whether it is new or restored.</summary>
internal sealed class AlgorithmContext(Problem problem, Rng random, List<AlgorithmState> states)
{
    private int claimed;

    public Problem Problem { get; } = problem;

    /// <summary>
    /// Its own generator, which is saved with it. A constructor may draw from it only inside the function that it
    /// passes to <see cref="State"/>, since the constructor runs again at every restore.
    /// </summary>
    public Rng Random { get; } = random;

    /// <summary>Where an island says when it starts afresh, so that the report can tell whether searches agree.</summary>
    public FreshStarts FreshStarts { get; init; } = new();

    /// <summary>How an island's evaluator sums violations, for a model that predicts scores.</summary>
    public Violations Violations { get; init; } = new(problem);

    /// <summary>
    /// Returns the next saved state, or else creates one, which is saved from then on. Each part of an island may call
    /// this while the island is being built. States are matched by position, so the calls must always come in the same
    /// order.
    /// </summary>
    public T State<T>(Func<T> fresh)
        where T : AlgorithmState
    {
        if (claimed == states.Count)
        {
            states.Add(fresh());
        }

        return (T)states[claimed++];
    }
}
