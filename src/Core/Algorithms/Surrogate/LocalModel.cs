using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Surrogate;

/// <summary>
/// Stands in for the problem near the best point, at no cost to the budget. It interpolates the objective and each constraint
/// through the nearest points scored, and predicts a failure wherever a failed point is nearer than any of those.
/// </summary>
internal sealed class LocalModel(Neighbourhood near, AlgorithmContext context) : IEvaluator
{
    private const double PenaltyWeight = 100;
    private const double TypicalQuantile = 0.4;
    private const double LeastNewDistance = 1e-5;

    // The model is trusted somewhat beyond its sites, but no further than a few typical steps of the search.
    private const double TrustedRadii = 1.5;
    private const double TrustedSteps = 4;

    // A rise is a value less the best point's value. The outputs are the rises of the objective and of each constraint, and
    // last the objective's rise after ModelErrors.Compress.
    private readonly int outputs = 2 + context.Problem.Constraints.Length;
    private readonly ModelErrors errors = context.State(() => new ModelErrors());
    private readonly Interpolant interpolant = new(near, 2 + context.Problem.Constraints.Length);
    private readonly double[] values = new double[near.MostSites * (2 + context.Problem.Constraints.Length)];
    private readonly double[] predicted = new double[2 + context.Problem.Constraints.Length];
    private readonly double[] rises = new double[near.MostSites];
    private readonly double[] position = new double[near.Features];
    private readonly Population centre = context.Problem.NewPopulation(1);
    private readonly IRepair? repair = context.Problem.CreateRepair();
    private double typicalRise;

    public bool IsSpent => false;

    /// <summary>Whether a steep penalty applies outside the region where the model is trusted, to keep a descent in.</summary>
    public bool HasTrustRegion { get; set; }

    /// <summary>How far its recent predictions have missed, as a share of the typical rise.</summary>
    public double Error => errors.Least;

    /// <summary>Fits the model around the best of the points. Returns false if they admit no model.</summary>
    public bool Fit(Population scored)
    {
        centre.Set(0, scored, scored.Best());
        if (!near.Gather(scored, scored.Best()))
        {
            return false;
        }

        for (var site = 0; site < near.Sites; site++)
        {
            var row = values.Row(site, outputs)[..^1];
            OutputsOf(scored, near.MemberAt(site)).CopyTo(row);
            Linear.AddScaled(row, OutputsOf(centre, 0), -1);
            rises[site] = Math.Abs(row[0]);
        }

        rises.AsSpan(0, near.Sites).Sort();
        typicalRise = rises[(int)(TypicalQuantile * near.Sites)];
        for (var site = 0; site < near.Sites; site++)
        {
            values.Row(site, outputs)[^1] = ModelErrors.Compress(values[site * outputs], typicalRise);
        }

        return interpolant.Fit(values);
    }

    /// <summary>Compares its predictions with points that were scored after it was fitted.</summary>
    public void Check(Population scored)
    {
        for (var member = 0; member < scored.Count; member++)
        {
            if (!scored.FitnessOf(member).IsFailed)
            {
                near.Locate(scored.GenesOf(member), position);
                interpolant.Predict(position, predicted);
                var rise = scored.FitnessOf(member).Objective - centre.FitnessOf(0).Objective;
                errors.Note(rise, predicted[0], predicted[^1], typicalRise);
            }
        }
    }

    /// <summary>Whether a point is so near one of the sites that scoring it would teach nothing.</summary>
    public bool IsKnown(ReadOnlySpan<double> genes)
    {
        near.Locate(genes, position);
        return near.DistanceToSite(position) < LeastNewDistance;
    }

    public ValueTask<int> Evaluate(Population candidates, int start, int count)
    {
        for (var member = start; member < start + count; member++)
        {
            repair?.Apply(candidates.GenesOf(member));
        }

        return Probe(candidates, start, count);
    }

    public ValueTask<int> Probe(Population candidates, int start, int count)
    {
        for (var member = start; member < start + count; member++)
        {
            Predict(candidates, member);
        }

        return ValueTask.FromResult(count);
    }

    public bool TryCharge(int parts) => throw new NotSupportedException("A model scores whole points only.");

    public void Offer(Population scored, int member) => throw new NotSupportedException("A model keeps no best point.");

    private static Span<double> OutputsOf(Population points, int member) =>
        points.Scores.AsSpan((member * points.Layout.Width) + 1, 1 + points.Layout.Constraints);

    private static bool AreFinite(ReadOnlySpan<double> numbers)
    {
        var areFinite = true;
        foreach (var number in numbers)
        {
            areFinite &= double.IsFinite(number);
        }

        return areFinite;
    }

    private void Predict(Population candidates, int member)
    {
        near.Locate(candidates.GenesOf(member), position);
        interpolant.Predict(position, predicted);
        var trustRadius = Math.Min(TrustedRadii, TrustedSteps * Math.Sqrt(near.Features) / near.Radius);
        var overshoot = HasTrustRegion ? Math.Max(0, (Linear.Norm(position) / trustRadius) - 1) : 0;
        var penalty = PenaltyWeight * rises[near.Sites - 1] * overshoot * overshoot;
        var rise = errors.FavoursCompressed ? predicted[^1] : predicted[0];
        predicted[0] = rise + penalty;
        OutputsOf(centre, 0).CopyTo(OutputsOf(candidates, member));
        Linear.AddScaled(OutputsOf(candidates, member), predicted, 1);

        var score = candidates.ScoreOf(member);
        repair?.Measure(candidates.GenesOf(member), score.Constraints);
        score.Violation = context.Violations.Of(score.Constraints);
        if (!AreFinite(OutputsOf(candidates, member)) || near.IsNearerToFailure(position))
        {
            score.Fail();
        }
    }
}
