namespace OptCluster.Formulas.Evaluation;

/// <summary>
/// Where a term's elements lie: among a plan's constants, or in a workspace's slots.
/// A lone number has a stride of zero.
/// </summary>
internal readonly record struct Operand(bool IsConstant, int Offset, int Stride, int Length)
{
    public int PlaceOf(int element) => Offset + (element * Stride);
}
