using OptCluster.Model;

namespace OptCluster.Problems.Formulas;

/// <summary>A scorer that also fails each point at which a <c>when</c> is neither true nor false.</summary>
internal sealed class ConditionCheck(Conditions conditions, IScorer scorer) : IScorer
{
    private ScoringBatch? latest;

    public async ValueTask Score(ScoringBatch batch)
    {
        latest = batch;
        await scorer.Score(batch);
        for (var point = 0; point < batch.Count; point++)
        {
            if (!batch.WasSkipped(point) && conditions.FailureAt(batch.ValuesOf(point)) is not null)
            {
                batch.ScoreOf(point).Fail();
            }
        }
    }

    public string? ExplainFailure(int point)
    {
        ArgumentNullException.ThrowIfNull(latest);
        return conditions.FailureAt(latest.ValuesOf(point)) ?? scorer.ExplainFailure(point);
    }
}
