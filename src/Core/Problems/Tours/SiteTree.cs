namespace OptCluster.Problems.Tours;

/// <summary>A k-d tree (Bentley, 1975), which finds the sites nearest to one of them in about logarithmic time.</summary>
internal sealed class SiteTree
{
    private const int LeafSize = 8;

    private readonly Site[] sites;
    private readonly int[] nodes;
    private readonly Cell root;

    public SiteTree(Site[] sites)
    {
        this.sites = sites;
        nodes = [.. Enumerable.Range(0, sites.Length)];
        root = Divide(0, nodes.Length);
    }

    /// <summary>
    /// Offers the shortlist every node that could enter it, by squared distance: from one quadrant (0 to 3), or from all.
    /// </summary>
    public void Search(int node, int? quadrant, Shortlist nearest) => Search(root, node, quadrant, nearest);

    private static double SquaredDistance(Site site, Cell cell)
    {
        var across = Math.Max(0, Math.Max(cell.Low.X - site.X, site.X - cell.High.X));
        var up = Math.Max(0, Math.Max(cell.Low.Y - site.Y, site.Y - cell.High.Y));
        return (across * across) + (up * up);
    }

    // Each quadrant includes one of the two half-axes that bound it, so together they hold every site but the centre.
    private static bool Overlaps(Site centre, int? quadrant, Site low, Site high) => quadrant switch
    {
        0 => high.X > centre.X && high.Y >= centre.Y,
        1 => low.X <= centre.X && high.Y > centre.Y,
        2 => low.X < centre.X && low.Y <= centre.Y,
        3 => high.X >= centre.X && low.Y < centre.Y,
        _ => true,
    };

    private void Search(Cell cell, int node, int? quadrant, Shortlist nearest)
    {
        var centre = sites[node];
        if (!nearest.Admits(SquaredDistance(centre, cell)) || !Overlaps(centre, quadrant, cell.Low, cell.High))
        {
            return;
        }

        if (cell is { First: { } first, Second: { } second })
        {
            var firstIsNearer = SquaredDistance(centre, first) <= SquaredDistance(centre, second);
            Search(firstIsNearer ? first : second, node, quadrant, nearest);
            Search(firstIsNearer ? second : first, node, quadrant, nearest);
            return;
        }

        foreach (var other in nodes.AsSpan(cell.Start..cell.End))
        {
            var site = sites[other];
            if (other != node && Overlaps(centre, quadrant, site, site))
            {
                var (across, up) = (site.X - centre.X, site.Y - centre.Y);
                nearest.Offer(other, (across * across) + (up * up));
            }
        }
    }

    private Cell Divide(int start, int end)
    {
        var members = nodes.AsSpan(start..end);
        var (low, high) = (sites[members[0]], sites[members[0]]);
        foreach (var member in members)
        {
            var (x, y) = sites[member];
            low = new Site(Math.Min(low.X, x), Math.Min(low.Y, y));
            high = new Site(Math.Max(high.X, x), Math.Max(high.Y, y));
        }

        if (members.Length <= LeafSize)
        {
            return new Cell(start, end, low, high, null, null);
        }

        var isWide = high.X - low.X >= high.Y - low.Y;
        (double Coordinate, int Node) SortKey(int node) => (isWide ? sites[node].X : sites[node].Y, node);
        members.Sort((one, other) => SortKey(one).CompareTo(SortKey(other)));
        var middle = (start + end) / 2;
        return new Cell(start, end, low, high, Divide(start, middle), Divide(middle, end));
    }

    private sealed record Cell(int Start, int End, Site Low, Site High, Cell? First, Cell? Second);
}
