namespace OptCluster.Model.Scales;

/// <summary>The values of a stepped variable or a series, in rising order. Each has a level, counted from zero.</summary>
internal abstract class Ladder
{
    /// <summary>A value within this share of a step differs from a level only by rounding.</summary>
    protected const double RoundingShare = 1e-9;

    public abstract long Count { get; }

    public double First => At(0);

    public double Last => At(Count - 1);

    public abstract double At(long level);

    /// <summary>The level whose value is nearest.</summary>
    public abstract long LevelOf(double value);

    /// <summary>The distance from a level's value to its neighbours, roughly.</summary>
    public abstract double StepAt(long level);

    /// <summary>The level's value that a number stands for, such as 0.3 for <c>3 * 0.1</c>; null if there is none.</summary>
    public double? Match(double value)
    {
        var level = LevelOf(value);
        return Math.Abs(At(level) - value) <= RoundingShare * StepAt(level) ? At(level) : null;
    }
}
