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

    /// <summary>Its own generator, which is saved with it. Draw from it in a constructor only inside <see cref="State"/>.</summary>
    public Rng Random { get; } = random;

    /// <summary>
    /// The saved state, or else a fresh one, which is saved from then on. The parts of an island may each claim their own,
    /// provided that they always do so in the same order, while it is being built.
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
