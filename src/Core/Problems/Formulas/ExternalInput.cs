namespace OptCluster.Problems.Formulas;

/// <summary>A named value that formulas read from a score's outputs, where such values stand end to end.</summary>
internal sealed record ExternalInput(string Name, int Size, bool IsArray);
