using OptCluster.Evaluations;
using OptCluster.Model;
using OptCluster.Problems.Formulas;

namespace OptCluster.Programs;

/// <summary>
/// A problem around a program or a plugin. Its islands do not run the code: they put their points in the job's queue.
/// </summary>
internal sealed class UserCodeProblem(FormulaProblem formulas, UserCode code) : OutputProblem(formulas, code.Layout)
{
    public UserCode Code => code;

    public override bool IsExpensive => true;

    protected override async ValueTask<Outcome?[]> Obtain(ScoringBatch batch, ScorerContext context)
    {
        var queue = (context as QueueContext)?.Queue
            ?? throw new InvalidOperationException("A program's island needs a queue from its host.");
        var work = Enumerable.Range(0, batch.Count)
            .Select(point => new Work(context.Island, batch.FirstSequence + point, [.. batch.ValuesOf(point)], code.Caches));
        var reply = await Ask(queue, new WorkRequest(Guid.NewGuid(), [.. work]), batch);
        if (reply.Refusal is { } refusal)
        {
            throw new InputException(refusal);
        }

        return reply.Outcomes;
    }

    private static async Task<WorkReply> Ask(IEvaluationQueue queue, WorkRequest request, ScoringBatch batch)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(batch.TimeUp, batch.Abandoned);
        try
        {
            while (true)
            {
                if (await queue.Evaluate(request).WaitAsync(stop.Token) is { } reply)
                {
                    return reply;
                }
            }
        }
        catch (OperationCanceledException) when (batch.Abandoned.IsCancellationRequested)
        {
            // The call is not awaited: if it is lost, the queue drops the request by itself.
            _ = queue.Withdraw(request, willReturn: true);
            throw;
        }
        catch (OperationCanceledException) when (batch.TimeUp.IsCancellationRequested)
        {
            return await queue.Withdraw(request, willReturn: false);
        }
    }
}
