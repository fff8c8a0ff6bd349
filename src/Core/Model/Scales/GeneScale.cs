namespace OptCluster.Model.Scales;

/// <summary>How one gene stands for a value that is not the gene itself. Greater genes never stand for smaller values.</summary>
internal abstract class GeneScale
{
    /// <summary>The least gene. For a whole-number gene, the least whole one.</summary>
    public double Lower { get; protected init; }

    public double Upper { get; protected init; }

    /// <summary>A gene must be within its bounds and, if it is a whole-number gene, rounded.</summary>
    public abstract double Decode(double gene);

    /// <summary>The gene of the nearest value.</summary>
    public abstract double Encode(double value);
}

/// <summary>A real gene that is a position on a curve.</summary>
internal sealed class CurvedScale : GeneScale
{
    private readonly Curve curve;
    private readonly double min;
    private readonly double max;
    private readonly ExactValues exact;

    public CurvedScale(Curve curve, double min, double max, IEnumerable<double> exactValues)
    {
        this.curve = curve;
        this.min = min;
        this.max = max;
        Lower = curve.PositionOf(min);
        Upper = Math.Max(curve.PositionOf(max), Math.BitIncrement(Lower));
        var within = exactValues.Where(value => value > min && value < max);
        exact = new ExactValues([min, .. within, max], NearestGene, Upper, genesAreWhole: false);
    }

    // Adding zero turns −0 into 0.
    public override double Decode(double gene) => exact.ValueOf(gene) ?? (Math.Clamp(curve.ValueAt(gene), min, max) + 0.0);

    public override double Encode(double value) => exact.GeneOf(value) ?? NearestGene(value);

    private double NearestGene(double value) =>
        value <= min ? Lower
        : value >= max ? Upper
        : Math.Clamp(curve.PositionOf(value), Lower, Upper);
}

/// <summary>A whole-number gene that is a level of a ladder.</summary>
internal sealed class LevelScale : GeneScale
{
    private readonly Ladder ladder;

    public LevelScale(Ladder ladder)
    {
        this.ladder = ladder;
        Upper = ladder.Count - 1;
    }

    public override double Decode(double gene) => ladder.At((long)gene);

    public override double Encode(double value) => ladder.LevelOf(value);
}
