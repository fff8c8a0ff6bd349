using System.Runtime.CompilerServices;

namespace OptCluster.Algorithms.Cmaes;

/// <summary>
/// Maps every real number into a gene's bounds. The map is the identity well inside them, a parabola that flattens out near
/// each bound, and a mirror image beyond. So no sample is wasted or clipped, and an optimum on a bound becomes a smooth one.
/// </summary>
internal readonly struct BoundFold(double lower, double upper)
{
    private readonly double margin = (upper - lower) / 40;

    public double Range => upper - lower;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Fold(double position) =>
        position >= lower + margin && position <= upper - margin ? position : FoldEdge(position);

    /// <summary>Of all the positions that fold onto a gene, the one that is not in a mirror image.</summary>
    public double Unfold(double gene) =>
        gene < lower + margin ? lower - margin + (2 * Math.Sqrt(margin * (gene - lower)))
        : gene > upper - margin ? upper + margin - (2 * Math.Sqrt(margin * (upper - gene)))
        : gene;

    /// <summary>Of all the positions that fold onto a gene, the one in the same mirror image as another position.</summary>
    public double Unfold(double gene, double near)
    {
        var start = lower - margin;
        var length = Range + (2 * margin);
        var image = Math.Floor((near - start) / length);
        var isReversed = image % 2 != 0;
        return isReversed
            ? start + ((image + 1) * length) - (Unfold(gene) - start)
            : Unfold(gene) + (image * length);
    }

    private double FoldEdge(double position)
    {
        var length = Range + (2 * margin);
        var offset = Math.Abs(position - (lower - margin));
        if (offset >= 2 * length)
        {
            offset %= 2 * length;
        }

        if (offset > length)
        {
            offset = (2 * length) - offset;
        }

        var gene = offset < 2 * margin ? lower + (offset * offset / (4 * margin))
            : offset > length - (2 * margin) ? upper - ((length - offset) * (length - offset) / (4 * margin))
            : lower - margin + offset;

        // Unlike Math.Clamp, this takes NaN to the lower bound.
        return gene > upper ? upper
            : gene >= lower ? gene
            : lower;
    }
}
