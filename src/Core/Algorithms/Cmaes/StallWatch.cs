using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Cmaes;

/// <summary>Judges, from each generation's best and median, when a run of CMA-ES has stalled.</summary>
internal sealed class StallWatch(int dimensions, AlgorithmContext context)
{
    private const double Flatness = 1e-13;
    private const int LeastPatience = 60;

    // A run has settled in a worse basin if it trails the record by this many times the gap between its best and its median.
    private const double HopelessRatio = 1e3;

    private readonly State state = context.State(() => new State());

    public void Reset()
    {
        state.BestMedian = Fitness.Failed;
        state.SinceGain = 0;
        state.Settled = 0;
    }

    public bool HasStalled(Fitness best, Fitness median, Fitness record, int population)
    {
        if (median.ClearlyBeats(state.BestMedian, Flatness))
        {
            state.BestMedian = median;
            state.SinceGain = 0;
        }
        else
        {
            state.SinceGain++;
        }

        var lag = best.Objective - record.Objective;
        var spread = median.Objective - best.Objective;
        var isHopeless = median.IsFeasible && record.IsFeasible && lag > HopelessRatio * spread;
        var isFlat = !best.ClearlyBeats(median, Flatness);
        state.Settled = isHopeless || isFlat ? state.Settled + 1 : 0;

        var patience = 10 + (30.0 * dimensions / population);
        return state.Settled > patience || state.SinceGain > LeastPatience + (4 * patience);
    }

    [GenerateSerializer, Alias("cmaes.stall-watch")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public Fitness BestMedian { get; set; }

        /// <summary>The generations since the median last improved.</summary>
        [Id(1)]
        public int SinceGain { get; set; }

        /// <summary>How many generations in a row have been flat or hopeless.</summary>
        [Id(2)]
        public int Settled { get; set; }
    }
}
