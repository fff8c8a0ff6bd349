using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Pso.Particles;

internal enum ParticleStatus : byte
{
    /// <summary>Waiting for the Constructor.</summary>
    Vacant = 0,

    /// <summary>Placed, but not yet scored.</summary>
    Fresh = 1,

    /// <summary>Moved by the Improver in every iteration.</summary>
    Flying = 2,
}

/// <summary>The memory that a team of agents shares: the particles, and the problem with its archive.</summary>
internal sealed class Swarm(SwarmSettings settings, SwarmProblem problem, AlgorithmContext context)
{
    // Beyond any archive, so the Improver draws a new guide.
    private const int NoGuide = int.MaxValue;

    private readonly State state = context.State(() => new State
    {
        Positions = problem.NewPopulation(settings.Population),
        Bests = problem.NewPopulation(settings.Population),
        Velocities = new double[settings.Population * problem.Lower.Length],
        Statuses = new ParticleStatus[settings.Population],
        FruitlessMoves = new int[settings.Population],
        Guides = new int[settings.Population],
    });

    public SwarmSettings Settings => settings;

    public SwarmProblem Problem => problem;

    public Rng Random { get; } = context.Random;

    public int Count => settings.Population;

    public Population Positions => state.Positions;

    /// <summary>Each particle's personal best.</summary>
    public Population Bests => state.Bests;

    public ParticleStatus[] Statuses => state.Statuses;

    /// <summary>How many moves each particle has made since its best last changed.</summary>
    public int[] FruitlessMoves => state.FruitlessMoves;

    /// <summary>The member of the archive that each particle follows.</summary>
    public int[] Guides => state.Guides;

    /// <summary>What the current order has brought, until the Scheduler takes it in.</summary>
    public SwarmInput? Inbox { get; set; }

    public Span<double> VelocityOf(int particle) =>
        state.Velocities.AsSpan(particle * Positions.Dimensions, Positions.Dimensions);

    /// <summary>Makes a particle start afresh, at rest, from where it now is.</summary>
    public void Restart(int particle, ParticleStatus status)
    {
        Positions.ScoreOf(particle).Fail();
        Bests.Set(particle, Positions, particle);
        VelocityOf(particle).Clear();
        Statuses[particle] = status;
        FruitlessMoves[particle] = 0;
        Guides[particle] = NoGuide;
    }

    [GenerateSerializer, Alias("pso.swarm")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required Population Positions { get; init; }

        [Id(1)]
        public required Population Bests { get; init; }

        [Id(2)]
        public required double[] Velocities { get; init; }

        [Id(3)]
        public required ParticleStatus[] Statuses { get; init; }

        [Id(4)]
        public required int[] FruitlessMoves { get; init; }

        [Id(5)]
        public required int[] Guides { get; init; }
    }
}

/// <summary>What an order brings to a swarm.</summary>
/// <param name="Points">Unscored points in the swarm's coordinates, which replace as many of its particles.</param>
/// <param name="Context">For a swarm that moves parts: the whole solutions in which they are scored during this order.</param>
[GenerateSerializer, Immutable, Alias("pso.handout")]
internal sealed record SwarmInput(Population Points, Population? Context = null) : Payload
{
    /// <summary>How far the job has come through its horizon, from zero to one.</summary>
    [Id(0)]
    public double Progress { get; init; }
}
