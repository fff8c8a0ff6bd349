using OptCluster.Jobs.Results;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Running;
using OptCluster.Search;

namespace OptCluster.Client.Local;

/// <summary>
/// The outcome of evaluating one point without a search, to check that a job can be evaluated: the point if it succeeded,
/// and the first failure if there was one.
/// </summary>
internal sealed record TrialPoint(Solution? Point, string? Failure)
{
    // A formula such as sqrt(x) fails in part of its range, and is still a good job. A program is called only once.
    private const int MostCheapTries = 100;

    public static async Task<TrialPoint> Evaluate(Job job, CancellationToken interruption)
    {
        var evaluation = new LocalEvaluation(job.Problem);
        try
        {
            return await Evaluate(job, evaluation.ContextFor(island: 0), interruption);
        }
        finally
        {
            await evaluation.Close();
        }
    }

    private static async Task<TrialPoint> Evaluate(Job job, ScorerContext scoring, CancellationToken interruption)
    {
        var problem = job.Problem;
        var point = problem.NewPopulation(1);
        var random = new Rng(job.Seed, 0);
        var evaluator = new BudgetedEvaluator(problem, problem.CreateScorer(scoring), new BestPoint(problem.NewPopulation(0)));
        evaluator.BeginOrder(problem.IsExpensive ? 1 : MostCheapTries, partsSoFar: 0, CancellationToken.None, interruption);
        do
        {
            if (evaluator.Evaluations < job.Spec.Starts.Count)
            {
                problem.Space.Encode(job.Spec.Starts[(int)evaluator.Evaluations], point.GenesOf(0));
            }
            else
            {
                problem.Space.Sample(random, point.GenesOf(0));
            }

            await evaluator.Evaluate(point, 0, 1);
        }
        while (point.FitnessOf(0).IsFailed && !evaluator.IsSpent);

        return new TrialPoint(
            point.FitnessOf(0).IsFailed ? null : ResultBuilder.Describe(problem, point, 0),
            evaluator.FirstFailure is { } failure ? ResultBuilder.Describe(problem, failure) : null);
    }
}
