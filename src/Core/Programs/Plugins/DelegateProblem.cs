using OptCluster.Evaluations;
using OptCluster.Model;
using OptCluster.Problems.Formulas;

namespace OptCluster.Programs.Plugins;

/// <summary>A problem around a caller's delegate, which each island calls on its own thread, as it would a formula.</summary>
internal sealed class DelegateProblem(FormulaProblem formulas, OutputLayout outputs, Action<Evaluation> evaluate) : OutputProblem(formulas, outputs)
{
    private readonly string folder = Environment.CurrentDirectory;

    protected override ValueTask<Outcome?[]> Obtain(ScoringBatch batch, ScorerContext context)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(batch.TimeUp, batch.Abandoned);
        var outcomes = new Outcome?[batch.Count];
        for (var point = 0; point < batch.Count && !stop.IsCancellationRequested; point++)
        {
            var outcome = new Evaluation(Space, Outputs, [.. batch.ValuesOf(point)], folder, stop.Token).PassTo(evaluate, "the objective");
            outcomes[point] = outcome.Error is not null && stop.IsCancellationRequested ? null : outcome;
        }

        batch.Abandoned.ThrowIfCancellationRequested();
        return ValueTask.FromResult(outcomes);
    }
}
