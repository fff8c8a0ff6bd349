namespace OptCluster.Model.Scales;

/// <summary>
/// A whole-number gene for a ladder that is searched along a curve, such as an integer on a log scale. The genes divide the curve
/// evenly, and so finely that even the narrowest level gets one. Wider levels get many.
/// </summary>
internal sealed class UnevenScale : GeneScale
{
    // Beyond this a double no longer tells the positions apart, so levels past about 1e12 steps may share a gene.
    private const double MostGenes = 2e14;

    private readonly Ladder ladder;
    private readonly Curve curve;
    private readonly double start;
    private readonly double width;
    private readonly ExactValues exact;

    public UnevenScale(Ladder ladder, Curve curve, bool isLog, IEnumerable<double> exactValues)
    {
        this.ladder = ladder;
        this.curve = curve;

        // The first and last levels get their outer half steps too, as far as a log scale allows.
        var half = ladder.StepAt(0) / 2;
        var below = isLog && ladder.First > 0 ? Math.Max(ladder.First - half, ladder.First / 2) : ladder.First - half;
        var above = isLog && ladder.Last < 0 ? Math.Min(ladder.Last + half, ladder.Last / 2) : ladder.Last + half;
        start = curve.PositionOf(below);
        var end = curve.PositionOf(above);

        var narrowestHalf = Math.Min(curve.PositionOf(ladder.First) - start, end - curve.PositionOf(ladder.Last));
        Upper = narrowestHalf > 0 ? Math.Min(Math.Ceiling((end - start) / narrowestHalf), MostGenes) : MostGenes;
        width = (end - start) / (Upper + 1);
        exact = new ExactValues([ladder.First, .. exactValues, ladder.Last], NearestGene, Upper, genesAreWhole: true);
    }

    public Ladder Ladder => ladder;

    public override double Decode(double gene) =>
        exact.ValueOf(gene) ?? ladder.At(ladder.LevelOf(curve.ValueAt(start + ((gene + 0.5) * width))));

    public override double Encode(double value)
    {
        var nearest = ladder.At(ladder.LevelOf(value));
        return exact.GeneOf(nearest) ?? NearestGene(nearest);
    }

    /// <summary>The gene of the next value up or down, or of the same value if there is none.</summary>
    public double Next(double gene, int direction) =>
        Encode(ladder.At(Math.Clamp(ladder.LevelOf(Decode(gene)) + direction, 0, ladder.Count - 1)));

    private double NearestGene(double value) => Math.Clamp(Math.Floor((curve.PositionOf(value) - start) / width), 0, Upper);
}
