using System.Runtime.CompilerServices;

namespace OptCluster.Algorithms.Cmaes;

/// <summary>
/// Maps the whole line onto a gene's bounds: unchanged inside, a parabola that flattens out near each bound, and mirrored beyond.
/// So no sample is wasted or bent, and an optimum on a bound becomes an ordinary smooth one.
/// </summary>
internal readonly struct BoundFold(double lower, double upper)
{
    private readonly double margin = (upper - lower) / 40;

    public double Range => upper - lower;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Fold(double position) => position >= lower + margin && position <= upper - margin ? position : FoldEdge(position);

    /// <summary>Of the positions that fold onto a gene, the one between the two mirrors.</summary>
    public double Unfold(double gene) =>
        gene < lower + margin ? lower - margin + (2 * Math.Sqrt(margin * (gene - lower)))
        : gene > upper - margin ? upper + margin - (2 * Math.Sqrt(margin * (upper - gene)))
        : gene;

    /// <summary>Of all the positions that fold onto a gene, the one in the same mirror image as another position.</summary>
    public double Unfold(double gene, double near)
    {
        var (start, length) = (lower - margin, Range + (2 * margin));
        var image = Math.Floor((near - start) / length);
        return image % 2 == 0 ? Unfold(gene) + (image * length) : start + ((image + 1) * length) - (Unfold(gene) - start);
    }

    private double FoldEdge(double position)
    {
        var length = Range + (2 * margin);
        var offset = Math.Abs(position - (lower - margin));
        offset = offset < 2 * length ? offset : offset % (2 * length);
        offset = offset > length ? (2 * length) - offset : offset;
        var gene = offset < 2 * margin ? lower + (offset * offset / (4 * margin))
            : offset > length - (2 * margin) ? upper - ((length - offset) * (length - offset) / (4 * margin))
            : lower - margin + offset;
        return gene > upper ? upper : gene >= lower ? gene : lower;
    }
}
