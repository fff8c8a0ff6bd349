namespace OptCluster.Model;

/// <summary>
/// Moves points onto the constraints that it holds, at no cost to the budget: they are formulas of the variables alone.
/// It keeps buffers, so it serves one island, but no call depends on an earlier one.
/// </summary>
internal interface IRepair
{
    /// <summary>Moves a point's real genes as little as it can. A point that cannot be mended stays as it is.</summary>
    void Apply(Span<double> genes);

    /// <summary>Whether a repair would change no more than a point's last few digits.</summary>
    bool IsAsGoodAsRepaired(ReadOnlySpan<double> genes);

    /// <summary>Writes the values of the held constraints at a point, each in its place among all the constraints.</summary>
    void Measure(ReadOnlySpan<double> genes, Span<double> constraints);

    /// <summary>Whether a scored point would be left as it is, as far as the equalities go.</summary>
    bool IsClosed(ReadOnlySpan<double> constraints);

    /// <summary>Measures the slopes of the held constraints at a point, for <see cref="SlopeOf"/>.</summary>
    void Differentiate(ReadOnlySpan<double> genes);

    /// <summary>A held constraint's slope along a gene, in units of the gene's range.</summary>
    double SlopeOf(int constraint, int gene);
}
