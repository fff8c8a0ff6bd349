using OptCluster.Algorithms;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Tests;

/// <summary>A problem around a C# function, for tests that watch what is evaluated.</summary>
internal sealed class FunctionProblem(Func<double[], double> function, params Variable[] variables)
    : Problem(new SearchSpace(variables), [new Objective("objective", IsMaximized: false)], []), IScorer
{
    public bool ActsAsProgram { get; init; }

    public override bool IsExpensive => ActsAsProgram;

    public override IScorer CreateScorer(ScorerContext context) => this;

    public ValueTask Score(ScoringBatch batch)
    {
        for (var point = 0; point < batch.Count; point++)
        {
            batch.ScoreOf(point).Objectives[0] = function(batch.ValuesOf(point).ToArray());
        }

        return ValueTask.CompletedTask;
    }

    public Job ToJob(string algorithm, StopRules stop, long seed = 1)
    {
        var (configured, settings) =
            Catalogue.Configure(new ScalarNode(new Place("test"), algorithm), this, stop, Edition.Current);
        return new Job("test", new SearchSpec(this, configured, seed, stop), settings);
    }
}
