using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Operators.Gradients;

/// <summary>
/// Keeps probes on the equalities that the search closes, since a program may not accept shares that do not add up. For each
/// equality one gene follows the others, as in the reduced-gradient method. The slopes measured along such probes differ from
/// the true ones only across the equalities, where no step goes.
/// </summary>
internal sealed class Tangents
{
    // A gene this far from its bounds, as a share of its range, can follow any probe.
    private const double AmpleRoom = 0.01;
    private const double Negligible = 1e-9;

    private readonly SearchSpace space;
    private readonly IRepair repair;
    private readonly int[] genes;
    private readonly int[] equalities;
    private readonly double[] rows;

    /// <summary>For each equality, the index of the gene that follows; −1 if the earlier equalities imply it.</summary>
    private readonly int[] followers;

    private Tangents(SearchSpace space, IRepair repair, int[] genes, int[] equalities)
    {
        this.space = space;
        this.repair = repair;
        this.genes = genes;
        this.equalities = equalities;
        rows = new double[equalities.Length * genes.Length];
        followers = new int[equalities.Length];
    }

    /// <summary>Null if nothing is closed, or if the problem is all formulas, so that nobody sees its probes.</summary>
    public static Tangents? For(Problem problem, int[] genes)
    {
        int[] equalities = [.. problem.Constraints.Index().Where(each => each.Item.Gap == 0).Select(each => each.Index)];
        return equalities.Length > 0 && problem.Layout.Outputs > 0 && problem.CreateRepair() is { } repair
            ? new Tangents(problem.Space, repair, genes, equalities)
            : null;
    }

    /// <summary>Chooses the followers at a point, by Gauss–Jordan elimination.</summary>
    public void Around(ReadOnlySpan<double> point)
    {
        repair.Differentiate(point);
        for (var row = 0; row < equalities.Length; row++)
        {
            WriteSlopes(equalities[row], RowOf(row));
            var largest = Linear.Largest(RowOf(row));
            Linear.Scale(RowOf(row), largest > 0 ? 1 / largest : 0);
        }

        for (var row = 0; row < equalities.Length; row++)
        {
            var follower = followers[row] = ChooseFollower(RowOf(row), point);
            if (follower < 0)
            {
                continue;
            }

            Linear.Scale(RowOf(row), 1 / RowOf(row)[follower]);
            for (var other = 0; other < equalities.Length; other++)
            {
                Linear.AddScaled(RowOf(other), RowOf(row), other == row ? 0 : -RowOf(other)[follower]);
            }
        }
    }

    public bool Follows(int index) => followers.Contains(index);

    /// <summary>
    /// Moves the followers as one gene's move demands. False, with no change, if one would leave its bounds.
    /// </summary>
    public bool TryFollow(Span<double> probe, int index, double move)
    {
        var share = move / space.RangeOf(genes[index]);
        for (var row = 0; row < followers.Length; row++)
        {
            if (followers[row] >= 0 && Followed(probe, row, index, share) is var value
                && space.Clamp(genes[followers[row]], value) != value)
            {
                return false;
            }
        }

        for (var row = 0; row < followers.Length; row++)
        {
            if (followers[row] >= 0)
            {
                probe[genes[followers[row]]] = Followed(probe, row, index, share);
            }
        }

        return true;
    }

    /// <summary>Supplies the equalities' own slopes, which probes that stay on them cannot show.</summary>
    public void Complete(Slopes slopes)
    {
        foreach (var equality in equalities)
        {
            WriteSlopes(equality, slopes.Of(equality + 1));
            slopes.SecondDerivativesOf(equality + 1).Clear();
        }
    }

    private Span<double> RowOf(int row) => rows.Row(row, genes.Length);

    private double Followed(ReadOnlySpan<double> probe, int row, int index, double share)
    {
        var gene = genes[followers[row]];
        var rate = RowOf(row)[index];
        return Math.Abs(rate) < Negligible ? probe[gene] : probe[gene] - (rate * share * space.RangeOf(gene));
    }

    private void WriteSlopes(int equality, Span<double> slopes)
    {
        for (var i = 0; i < genes.Length; i++)
        {
            slopes[i] = repair.SlopeOf(equality, genes[i]);
        }
    }

    /// <summary>The gene with the steepest slope among those with room to move.</summary>
    private int ChooseFollower(ReadOnlySpan<double> slopes, ReadOnlySpan<double> point)
    {
        var (best, bestMerit) = (-1, 0.0);
        for (var i = 0; i < genes.Length; i++)
        {
            var gene = genes[i];
            var room = Math.Min(point[gene] - space.Lower[gene], space.Upper[gene] - point[gene]) / space.RangeOf(gene);
            var merit = Math.Abs(slopes[i]) * (Math.Min(room, AmpleRoom) + Negligible);

            // On a tie the larger gene wins, as it can give way to others that leave their lower bound.
            var wins = merit > bestMerit || (merit == bestMerit && best >= 0 && point[gene] > point[genes[best]]);
            if (wins && Math.Abs(slopes[i]) > Negligible)
            {
                (best, bestMerit) = (i, merit);
            }
        }

        return best;
    }
}
