using OptCluster.Model;

namespace OptCluster.Evaluations;

/// <summary>The context of a scorer that evaluates nothing itself, and leaves its points in the job's queue.</summary>
internal sealed record QueueContext(int Island, IEvaluationQueue Queue) : ScorerContext(Island);
