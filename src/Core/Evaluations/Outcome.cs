namespace OptCluster.Evaluations;

/// <summary>What one call of a program or plugin gave: finite outputs, end to end, or else none and an error.</summary>
[GenerateSerializer, Immutable, Alias("outcome")]
internal sealed record Outcome(double[] Outputs, string? Error = null, double Seconds = 0)
{
    public static Outcome Failed(string error) => new([], error);
}
