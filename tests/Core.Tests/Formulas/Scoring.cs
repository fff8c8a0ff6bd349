using OptCluster.Jobs;
using OptCluster.Jobs.Documents;
using OptCluster.Problems;

namespace OptCluster.Tests.Formulas;

internal static class Scoring
{
    /// <summary>Reads a job's problem alone, whichever algorithms could take it.</summary>
    public static Problem Read(string yaml, string folder = ".") =>
        ProblemReader.Read(new Section(YamlReader.Read(yaml, "job.yaml").AsMap("job"), "").Child("problem"), JobFiles.In(folder)).Problem;

    /// <summary>The scorer's own values at some points: for each, the objectives with the user's sign and then the constraints.</summary>
    public static double[][] At(this Problem problem, params double[][] points)
    {
        var batch = problem.BatchOf(points);
        Assert.True(problem.CreateScorer(new ScorerContext(0)).Score(batch).AsTask().IsCompletedSuccessfully);
        return [.. points.Select((_, point) => (double[])[.. batch.ScoreOf(point).Objectives, .. batch.ScoreOf(point).Constraints])];
    }

    public static ScoringBatch BatchOf(this Problem problem, params double[][] points)
    {
        var population = problem.NewPopulation(points.Length);
        points.SelectMany(point => point).ToArray().CopyTo(population.Genes, 0);
        var batch = new ScoringBatch(problem.Space, problem.Layout);
        batch.Load(population, 0, points.Length, 0);
        return batch;
    }
}
