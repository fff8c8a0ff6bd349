using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Lshade;

/// <summary>The last few generations' means of a rate that succeeded, each a Lehmer mean weighted by how much the trials gained.</summary>
internal sealed class RateMemory(int size, double first, AlgorithmContext context)
{
    private readonly State state = context.State(() => new State { Means = new double[size] });
    private double squares;
    private double sum;

    public double this[int slot] => state.Means[slot];

    /// <summary>How much a trial that beats its parent gained on it: a positive weight that can be summed without overflow.</summary>
    public static double Gain(Fitness parent, Fitness trial) =>
        parent.IsFailed ? double.Epsilon
        : Math.Min(parent.Violation > trial.Violation ? parent.Violation - trial.Violation : parent.Objective - trial.Objective, 1e300);

    public void Reset() => Array.Fill(state.Means, first);

    public void Note(double rate, double gain)
    {
        squares += gain * rate * rate;
        sum += gain * rate;
    }

    /// <summary>Ends a generation that had a success: the oldest slot moves by the given share towards the mean of what was noted.</summary>
    public void Commit(double share)
    {
        ref var mean = ref state.Means[state.Oldest];
        mean += share * ((sum > 0 ? squares / sum : 0) - mean);
        (state.Oldest, squares, sum) = ((state.Oldest + 1) % size, 0, 0);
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
