using OptCluster.Formulas.Evaluation;
using OptCluster.Formulas.Parsing;

namespace OptCluster.Problems.Formulas;

/// <summary>A model and the data that it is fitted to, as a report plots them.</summary>
/// <param name="observedName">The observed column's header, or else the formula that gives the observed values.</param>
/// <param name="columns">The data that the model reads, in the order of first use.</param>
/// <param name="plan">Its results are the observed values and the predicted ones.</param>
internal sealed class Fit(string observedName, IReadOnlyList<Column> columns, Plan plan)
{
    public string ObservedName => observedName;

    public IReadOnlyList<(string Header, double[] Values)> Columns { get; } =
        [.. columns.Select(column => (column.Header, column.Numbers.Values))];

    /// <summary>
    /// Both sides at a decoded point, equally long. The observed side too may depend on the point, as in a weighted fit.
    /// </summary>
    public (double[] Observed, double[] Predicted) At(double[] values, double[] storedOutputs)
    {
        var sides = plan.Evaluate([.. values, .. storedOutputs]);
        var length = Math.Max(sides[0].Length, sides[1].Length);
        double[] Stretch(double[] side) => side.Length == 1 ? [.. Enumerable.Repeat(side[0], length)] : side;
        return (Stretch(sides[0]), Stretch(sides[1]));
    }
}
