using OptCluster.Search;

namespace OptCluster.Algorithms.Pso.Agents;

/// <summary>One of a swarm's team. It decides whether to act, selects particles, operates on them, and writes them back.</summary>
internal abstract class Agent
{
    public virtual bool HasWork => true;

    public abstract ValueTask Act(IEvaluator evaluator);
}
