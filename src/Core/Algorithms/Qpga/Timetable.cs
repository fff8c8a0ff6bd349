using OptCluster.Numerics;

namespace OptCluster.Algorithms.Qpga;

internal enum Schedule
{
    /// <summary>A round is <c>interval</c> generations for each island, dealt in proportion to the resources.</summary>
    Parallel,

    /// <summary>A round is one generation, for an island drawn with the resources as its chances.</summary>
    Lottery,
}

/// <summary>Shares out the generations of a round, the time between two exchanges, by the resource vector τ.</summary>
internal sealed record Timetable(Schedule Schedule, double[] Resources, int Interval)
{
    /// <summary>
    /// Writes each island's generations for the next round. An island's credit is the fraction of a generation that it
    /// is owed, or owes, from earlier rounds.
    /// </summary>
    public void Allocate(Rng random, Span<double> credits, Span<long> generations)
    {
        generations.Clear();
        if (Schedule == Schedule.Lottery)
        {
            generations[Draw(random)] = 1;
            return;
        }

        var round = (long)Interval * Resources.Length;
        var left = round;
        for (var island = 0; island < credits.Length; island++)
        {
            credits[island] += Resources[island] * round;
            generations[island] = Math.Clamp((long)credits[island], 0, left);
            credits[island] -= generations[island];
            left -= generations[island];
        }

        for (; left > 0; left--)
        {
            var mostOwed = IndexOfLargest(credits);
            generations[mostOwed]++;
            credits[mostOwed]--;
        }
    }

    private static int IndexOfLargest(ReadOnlySpan<double> values)
    {
        var largest = 0;
        for (var i = 1; i < values.Length; i++)
        {
            if (values[i] > values[largest])
            {
                largest = i;
            }
        }

        return largest;
    }

    /// <summary>Draws an island by its share. If rounding makes the shares fall short, the last with a share wins.</summary>
    private int Draw(Rng random)
    {
        var ticket = random.NextDouble();
        var winner = 0;
        for (var island = 0; island < Resources.Length; island++)
        {
            if (Resources[island] > 0)
            {
                winner = island;
            }

            ticket -= Resources[island];
            if (ticket < 0)
            {
                break;
            }
        }

        return winner;
    }
}
