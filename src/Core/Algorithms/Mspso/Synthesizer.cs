using OptCluster.Algorithms.Mspso.Decomposition;
using OptCluster.Algorithms.Mspso.Slaves;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mspso;

/// <summary>Joins the slaves' parts into whole solutions, which the master then mends and scores.</summary>
internal sealed class Synthesizer(Part[] parts, AlgorithmContext context)
{
    /// <summary>
    /// Returns at most <paramref name="most"/> unscored solutions, made from the job's best and the slaves' reports,
    /// which are in the order of the parts.
    /// </summary>
    public Population Join(IReadOnlyList<Report> reports, Population best, int most)
    {
        List<SlaveResult> results = [];
        foreach (var (part, report) in parts.Zip(reports))
        {
            if (report.Payload is FoundParts { Parts.Count: > 0 } found)
            {
                results.Add(new SlaveResult(part, found.Parts));
            }
        }

        var joined = context.Problem.NewPopulation(0);
        if (results.Count == 0)
        {
            return joined;
        }

        if (best.Layout.Objectives == 1)
        {
            JoinByGain(results, best, joined, most);
        }
        else if (parts[0].Objective is null)
        {
            JoinAtRandom(results, best, joined, most);
        }
        else
        {
            Blend(results, best, joined, most);
        }

        return joined;
    }

    /// <summary>
    /// Joins all the parts. Parts that each gain alone may clash, for example through a constraint, so it also joins
    /// only the better half of them, only the better quarter, and so on.
    /// </summary>
    private static void JoinByGain(List<SlaveResult> results, Population best, Population joined, int most)
    {
        SlaveResult[] byGain = [.. results.OrderBy(result => result.Found.FitnessOf(0))];
        for (var count = byGain.Length; count > 1 && joined.Count < most; count = (count + 1) / 2)
        {
            joined.Add(best, 0);
            foreach (var (part, found) in byGain.AsSpan(0, count))
            {
                part.Write(found.GenesOf(0), joined.GenesOf(joined.Count - 1));
            }
        }
    }

    /// <summary>
    /// Every second solution takes a part from each slave. The others keep about half of their parts from a point of the front.
    /// </summary>
    private void JoinAtRandom(List<SlaveResult> results, Population best, Population joined, int most)
    {
        var random = context.Random;
        for (var solution = 0; solution < most; solution++)
        {
            joined.Add(best, random.Next(best.Count));
            foreach (var (part, found) in results)
            {
                if (solution % 2 == 0 || random.Chance(0.5))
                {
                    part.Write(found.GenesOf(random.Next(found.Count)), joined.GenesOf(solution));
                }
            }
        }
    }

    /// <summary>Where each slave has its own objective, makes compromises: random weighted means of their best points.</summary>
    private void Blend(List<SlaveResult> results, Population best, Population joined, int most)
    {
        var random = context.Random;
        var space = context.Problem.Space;
        for (var solution = 0; solution < most; solution++)
        {
            joined.Add(best, 0);
            var blend = joined.GenesOf(solution);
            var total = 0.0;
            foreach (var (_, found) in results)
            {
                var weight = 1 - random.NextDouble();
                total += weight;
                var share = weight / total;
                var point = found.GenesOf(0);
                for (var gene = 0; gene < blend.Length; gene++)
                {
                    blend[gene] = space.Clamp(gene, blend[gene] + (share * (point[gene] - blend[gene])));
                }
            }
        }
    }

    private sealed record SlaveResult(Part Part, Population Found);
}
