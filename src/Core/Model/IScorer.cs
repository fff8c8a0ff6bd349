namespace OptCluster.Model;

/// <summary>
/// Computes a problem's objectives and constraints for one island.
/// It may keep buffers: it is never called twice at once.
/// </summary>
internal interface IScorer
{
    /// <summary>
    /// Writes each point's objectives, with the user's sign, its constraint values and its outputs. NaN or an infinity
    /// in an objective or a constraint fails the point. A slow scorer ends early when the batch's time is up, and
    /// throws when it is abandoned.
    /// </summary>
    ValueTask Score(ScoringBatch batch);

    /// <summary>
    /// Why a point of the batch just scored has failed, if the scorer knows more than that a value was not finite.
    /// </summary>
    string? ExplainFailure(int point) => null;
}
