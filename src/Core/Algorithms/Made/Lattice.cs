using OptCluster.Model;

namespace OptCluster.Algorithms.Made;

/// <summary>
/// Agents in rows that wrap around sideways. The halo lies above the first row and below the last. Without a halo those
/// two rows are neighbours, which makes a torus.
/// </summary>
[GenerateSerializer, Alias("made.lattice")]
internal sealed class Lattice
{
    [Id(0)]
    public required Population Agents { get; init; }

    [Id(1)]
    public required int Columns { get; init; }

    /// <summary>The row above the first and then the row below the last, as they stood at the last exchange.</summary>
    [Id(2)]
    public Population? Halo { get; set; }

    /// <summary>The best of an agent's four neighbours.</summary>
    public Neighbour BestNeighbour(int agent)
    {
        var (row, column) = Math.DivRem(agent, Columns);
        var left = new Neighbour(Agents, (row * Columns) + ((column + Columns - 1) % Columns));
        var right = new Neighbour(Agents, (row * Columns) + ((column + 1) % Columns));
        var above = row == 0 && Halo is not null
            ? new Neighbour(Halo, column)
            : new Neighbour(Agents, (agent + Agents.Count - Columns) % Agents.Count);
        var below = agent + Columns >= Agents.Count && Halo is not null
            ? new Neighbour(Halo, Columns + column)
            : new Neighbour(Agents, (agent + Columns) % Agents.Count);
        return Better(Better(left, right), Better(above, below));
    }

    private static Neighbour Better(Neighbour one, Neighbour other) => other.Fitness.Beats(one.Fitness) ? other : one;
}

/// <summary>An agent of a lattice or of its halo.</summary>
internal readonly struct Neighbour(Population population, int member)
{
    public ReadOnlySpan<double> Genes => population.GenesOf(member);

    public Fitness Fitness => population.FitnessOf(member);
}
