using OptCluster.Algorithms.Mspso.Decomposition;
using OptCluster.Algorithms.Mspso.Slaves;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mspso;

/// <summary>Joins the slaves' parts into whole solutions, which the master then mends and scores.</summary>
internal sealed class Synthesizer(Part[] parts, AlgorithmContext context)
{
    /// <summary>At most so many unscored solutions, from a report of each slave in order and the job's best.</summary>
    public Population Join(IReadOnlyList<Report> reports, Population best, int most)
    {
        List<Offering> offerings = [];
        foreach (var (part, report) in parts.Zip(reports))
        {
            if (report.Payload is FoundParts { Parts.Count: > 0 } found)
            {
                offerings.Add(new Offering(part, found.Parts));
            }
        }

        var joined = context.Problem.NewPopulation(0);
        if (offerings.Count > 0)
        {
            Action<List<Offering>, Population, Population, int> join =
                best.Layout.Objectives == 1 ? JoinByGain : parts[0].Objective is null ? JoinAtRandom : Blend;
            join(offerings, best, joined, most);
        }

        return joined;
    }

    /// <summary>
    /// Parts that each gain alone may clash, through a constraint for one. So the better half is also tried, then its better half, and so
    /// on.
    /// </summary>
    private static void JoinByGain(List<Offering> offerings, Population best, Population joined, int most)
    {
        Offering[] byGain = [.. offerings.OrderBy(offering => offering.Found.FitnessOf(0))];
        for (var count = byGain.Length; count > 1 && joined.Count < most; count = (count + 1) / 2)
        {
            joined.Add(best, 0);
            foreach (var (part, found) in byGain.AsSpan(0, count))
            {
                part.Write(found.GenesOf(0), joined.GenesOf(joined.Count - 1));
            }
        }
    }

    /// <summary>Every other solution has a part from each slave; the rest keep about half of a point of the front.</summary>
    private void JoinAtRandom(List<Offering> offerings, Population best, Population joined, int most)
    {
        var random = context.Random;
        for (var solution = 0; solution < most; solution++)
        {
            joined.Add(best, random.Next(best.Count));
            foreach (var (part, found) in offerings)
            {
                if (solution % 2 == 0 || random.Chance(0.5))
                {
                    part.Write(found.GenesOf(random.Next(found.Count)), joined.GenesOf(solution));
                }
            }
        }
    }

    /// <summary>Where each slave has found the best for one objective, compromises are sought between them.</summary>
    private void Blend(List<Offering> offerings, Population best, Population joined, int most)
    {
        var (random, space) = (context.Random, context.Problem.Space);
        for (var solution = 0; solution < most; solution++)
        {
            joined.Add(best, 0);
            var blend = joined.GenesOf(solution);
            var total = 0.0;
            foreach (var (_, found) in offerings)
            {
                var weight = 1 - random.NextDouble();
                total += weight;
                for (var gene = 0; gene < blend.Length; gene++)
                {
                    blend[gene] = space.Clamp(gene, blend[gene] + (weight / total * (found.GenesOf(0)[gene] - blend[gene])));
                }
            }
        }
    }

    private sealed record Offering(Part Part, Population Found);
}
