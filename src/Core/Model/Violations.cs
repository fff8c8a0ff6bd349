using System.Runtime.CompilerServices;

namespace OptCluster.Model;

/// <summary>
/// Sums a point's violations as the search ranks them: each as a share of its constraint's typical size, so that no unit counts
/// for more than another.
/// </summary>
/// <param name="problem">Whose constraints they are.</param>
/// <param name="sizes">
/// Each constraint's size, which this class fills in where it is zero. A size is set by the first batch that shows one. Until
/// then the constraint has never been violated, so no score that was stored earlier goes out of date.
/// </param>
internal sealed class Violations(Problem problem, double[] sizes)
{
    private readonly Constraint[] constraints = problem.Constraints;
    private double[] magnitudes = [];
    private bool mayLackSizes = true;

    public Violations(Problem problem)
        : this(problem, KnownSizes(problem))
    {
    }

    public double[] Sizes => sizes;

    public static double[] KnownSizes(Problem problem) => Array.ConvertAll(problem.Constraints, constraint => constraint.Size);

    /// <summary>The middle one of the magnitudes that are finite and not zero, or else zero. It reorders the values.</summary>
    public static double TypicalSize(Span<double> values)
    {
        var count = 0;
        foreach (var value in values)
        {
            if (double.IsNormal(value))
            {
                values[count++] = Math.Abs(value);
            }
        }

        values[..count].Sort();
        return count == 0 ? 0 : values[(count - 1) / 2];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        for (var i = 0; i < values.Length; i++)
        {
            var excess = constraints[i].Excess(values[i]);
            if (excess > 0)
            {
                // However small its share, a violation must not round to none.
                var share = sizes[i] > 0 ? excess / sizes[i] : excess;
                sum += share > 0 ? share : double.Epsilon;
            }
        }

        // An infinite violation marks a failure, so a sum that merely overflows must stay finite.
        return sum < double.MaxValue ? sum : double.MaxValue;
    }

    /// <summary>Sets the sizes that are not known yet from the constraints' values at these points.</summary>
    public void Learn(Population points, int start, int count)
    {
        if (!mayLackSizes)
        {
            return;
        }

        if (magnitudes.Length < count)
        {
            magnitudes = new double[Math.Max(count, 2 * magnitudes.Length)];
        }

        for (var i = 0; i < sizes.Length; i++)
        {
            if (sizes[i] == 0)
            {
                for (var point = 0; point < count; point++)
                {
                    magnitudes[point] = points.ScoreOf(start + point).Constraints[i];
                }

                sizes[i] = TypicalSize(magnitudes.AsSpan(0, count));
            }
        }

        mayLackSizes = sizes.Contains(0);
    }

    /// <summary>Takes the sizes that are not known yet from someone who knows them.</summary>
    public void Learn(double[]? others)
    {
        for (var i = 0; i < others?.Length; i++)
        {
            sizes[i] = sizes[i] == 0 ? others[i] : sizes[i];
        }
    }

    /// <summary>Drops what was learnt. Every score from before must then be weighed again.</summary>
    public void Forget()
    {
        KnownSizes(problem).CopyTo(sizes, 0);
        mayLackSizes = true;
    }

    /// <summary>Points that were scored with other sizes, as these sizes rank them. It copies them if any may change.</summary>
    public Population Reweigh(Population points)
    {
        var reweighed = points;
        for (var member = 0; member < points.Count; member++)
        {
            if (points.FitnessOf(member) is { IsFeasible: false, IsFailed: false })
            {
                reweighed = reweighed == points ? points.Clone() : reweighed;
                reweighed.ScoreOf(member).Violation = Of(points.ScoreOf(member).Constraints);
            }
        }

        return reweighed;
    }
}
