using OptCluster.Evaluations;
using OptCluster.Model;
using OptCluster.Problems.Formulas;

namespace OptCluster.Programs.Plugins;

/// <summary>A problem around a caller's delegate. Each island calls it on its own thread, as it would a formula.</summary>
internal sealed class DelegateProblem(FormulaProblem formulas, OutputLayout outputs, Action<Evaluation> evaluate)
    : OutputProblem(formulas, outputs)
{
    private readonly string folder = Environment.CurrentDirectory;
    private readonly InputLayout inputs = new(formulas.Space, []);

    protected override ValueTask<Outcome?[]> Obtain(ScoringBatch batch, ScorerContext context)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(batch.TimeUp, batch.Abandoned);
        var outcomes = new Outcome?[batch.Count];
        for (var point = 0; point < batch.Count; point++)
        {
            if (stop.IsCancellationRequested)
            {
                break;
            }

            var values = inputs.Complete(batch.ValuesOf(point), out var failure);
            var outcome = failure is null
                ? new Evaluation(inputs, Outputs, values, folder, stop.Token).PassTo(evaluate, "the objective")
                : Outcome.Failed(failure);
            var wasCutOff = outcome.Error is not null && stop.IsCancellationRequested;
            outcomes[point] = wasCutOff ? null : outcome;
        }

        batch.Abandoned.ThrowIfCancellationRequested();
        return ValueTask.FromResult(outcomes);
    }
}
