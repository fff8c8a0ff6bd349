using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Lshade;

/// <summary>
/// The values of F, or of CR, that succeeded in the last few generations. Each slot holds one generation's Lehmer mean, weighted
/// by how much the trials gained.
/// </summary>
internal sealed class RateMemory(int size, double first, AlgorithmContext context)
{
    private readonly State state = context.State(() => new State { Means = new double[size] });
    private double squares;
    private double sum;

    public double this[int slot] => state.Means[slot];

    /// <summary>By how much a trial beats its parent. It is positive, and capped so that sums do not overflow.</summary>
    public static double Gain(Fitness parent, Fitness trial)
    {
        if (parent.IsFailed)
        {
            return double.Epsilon;
        }

        var gain = parent.Violation > trial.Violation ? parent.Violation - trial.Violation : parent.Objective - trial.Objective;
        return Math.Min(gain, 1e300);
    }

    public void Reset() => Array.Fill(state.Means, first);

    public void Note(double rate, double gain)
    {
        squares += gain * rate * rate;
        sum += gain * rate;
    }

    /// <summary>Ends a generation that had a success. The oldest slot moves by a share towards the noted rates' mean.</summary>
    public void Commit(double share)
    {
        var lehmerMean = sum > 0 ? squares / sum : 0;
        ref var oldest = ref state.Means[state.Oldest];
        oldest += share * (lehmerMean - oldest);
        state.Oldest = (state.Oldest + 1) % size;
        squares = 0;
        sum = 0;
    }

    [GenerateSerializer, Alias("lshade.rate-memory")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required double[] Means { get; init; }

        [Id(1)]
        public int Oldest { get; set; }
    }
}
