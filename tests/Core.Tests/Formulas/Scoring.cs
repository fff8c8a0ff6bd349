using CsCheck;
using OptCluster.Input.Documents;
using OptCluster.Input.Files;
using OptCluster.Jobs;
using OptCluster.Model;

namespace OptCluster.Tests.Formulas;

internal static class Scoring
{
    /// <summary>Reads a job's problem alone, whichever algorithms could take it.</summary>
    public static Problem Read(string yaml, string folder = ".") =>
        ProblemReader.Read(ProblemSection(yaml), JobFiles.In(folder)).Problem;

    /// <summary>
    /// The scorer's own values at some points: for each, the objectives with the user's sign and then the constraints.
    /// </summary>
    public static double[][] At(this Problem problem, params double[][] points)
    {
        var batch = problem.BatchOf(points);
        Assert.True(problem.CreateScorer(new ScorerContext(0)).Score(batch).AsTask().IsCompletedSuccessfully);
        return
        [
            .. points.Select((_, point) => (double[])[.. batch.ScoreOf(point).Objectives, .. batch.ScoreOf(point).Constraints]),
        ];
    }

    public static Gen<string> AnyOf(params string[] texts) => Gen.Int[0, texts.Length - 1].Select(index => texts[index]);

    /// <summary>Checks the same samples in every run, which a seed given to CsCheck does only for the first.</summary>
    public static void ForSeededSamples<T>(this Gen<T> generator, int count, Action<T> check)
    {
        var random = new PCG(1, 1);
        Assert.All(Enumerable.Range(0, count).Select(sample => generator.Generate(random, null, out _)), check);
    }

    public static void ForSeededSamples<T1, T2>(this Gen<(T1, T2)> generator, int count, Action<T1, T2> check) =>
        generator.ForSeededSamples(count, pair => check(pair.Item1, pair.Item2));

    public static void AssertResultOrRefusal(Action read) =>
        Assert.Null(Record.Exception(read) is { } error and not InputException ? error : null);

    public static ScoringBatch BatchOf(this Problem problem, params double[][] points)
    {
        var population = problem.NewPopulation(points.Length);
        points.SelectMany(point => point).ToArray().CopyTo(population.Genes, 0);
        var batch = new ScoringBatch(problem.Space, problem.Layout);
        batch.Load(population, 0, points.Length, 0);
        return batch;
    }

    private static Section ProblemSection(string yaml) =>
        new Section(YamlReader.Read(yaml, "job.yaml").AsMap("job"), "").Child("problem");
}
