using OptCluster.Search;

namespace OptCluster.Algorithms.Pso.Agents;

/// <summary>One step of a swarm's iteration. It decides whether to act, selects particles, and changes them.</summary>
internal abstract class Agent
{
    public virtual bool HasWork => true;

    public abstract ValueTask Act(IEvaluator evaluator);
}
