namespace OptCluster.Model;

/// <summary>
/// A score is a row of doubles: the total violation, each objective, each constraint's value, then a program's outputs.
/// </summary>
[GenerateSerializer, Immutable, Alias("score-layout")]
internal readonly record struct ScoreLayout(int Objectives, int Constraints, int Outputs)
{
    public int Width => 1 + Objectives + Constraints + Outputs;
}
