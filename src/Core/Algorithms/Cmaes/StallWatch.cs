using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Cmaes;

/// <summary>Judges, from each generation's best and median, when a run of CMA-ES has nothing more to give.</summary>
internal sealed class StallWatch(int dimensions, AlgorithmContext context)
{
    private const double Flatness = 1e-13;
    private const int LeastPatience = 60;

    // A run that trails the record by this many times its own spread has settled in a worse basin.
    private const double HopelessLead = 1e3;

    private readonly State state = context.State(() => new State());

    public void Reset() => (state.BestMedian, state.SinceGain, state.Settled) = (Fitness.Failed, 0, 0);

    public bool HasStalled(Fitness best, Fitness median, Fitness record, int population)
    {
        var isGain = median.ClearlyBeats(state.BestMedian, Flatness);
        (state.BestMedian, state.SinceGain) = isGain ? (median, 0) : (state.BestMedian, state.SinceGain + 1);
        var isHopeless = median.IsFeasible && record.IsFeasible && best.Objective - record.Objective > HopelessLead * (median.Objective - best.Objective);
        state.Settled = isHopeless || !best.ClearlyBeats(median, Flatness) ? state.Settled + 1 : 0;
        var patience = 10 + (30.0 * dimensions / population);
        return state.Settled > patience || state.SinceGain > LeastPatience + (4 * patience);
    }

    [GenerateSerializer, Alias("cmaes.stall-watch")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public Fitness BestMedian { get; set; }

        [Id(1)]
        public int SinceGain { get; set; }

        /// <summary>How many generations in a row have been flat or hopeless.</summary>
        [Id(2)]
        public int Settled { get; set; }
    }
}
