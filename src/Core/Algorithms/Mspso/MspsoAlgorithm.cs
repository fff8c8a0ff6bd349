using OptCluster.Algorithms.Configuration;
using OptCluster.Algorithms.Mspso.Decomposition;
using OptCluster.Algorithms.Mspso.Transport;
using OptCluster.Algorithms.Pso;
using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Input;
using OptCluster.Model;
using OptCluster.Model.Fronts;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mspso;

/// <summary>The settings of a master swarm and its slaves.</summary>
/// <param name="Master">The master's swarm.</param>
/// <param name="Slave">Each slave's swarm, which differs in its size and perhaps its mutation.</param>
/// <param name="Partition">How the problem is cut.</param>
/// <param name="Suppliers">How slaves work where each has a supplier of a transport problem; otherwise null.</param>
/// <param name="MasterIterations">The master's iterations in a round.</param>
/// <param name="SlaveIterations">Each slave's iterations in a round.</param>
internal sealed record MspsoSettings(
    SwarmSettings Master,
    SwarmSettings Slave,
    Partition Partition,
    SupplierSettings? Suppliers,
    int MasterIterations,
    int SlaveIterations);

/// <summary>A master swarm that moves whole solutions and slave swarms that move parts of them, in turns.</summary>
internal sealed class MspsoAlgorithm(MspsoSettings settings) : Algorithm
{
    private const int UsualIterations = 10;
    private const int MostIterations = 1_000_000;
    private const long EvaluationsPerAnnealingIteration = 20_000;

    public static AlgorithmEntry Entry { get; } =
        new("mspso", "master and slave swarms, for large problems that split into parts", PsoAlgorithm.Handles, Configure);

    public override int Width => settings.Partition.MostParts * settings.Slave.Population;

    public override Coordination Coordinate(AlgorithmContext context) => new MspsoCoordination(settings, context);

    /// <summary>
    /// Slaves that each have one objective work on the ends of the front. The swarms' usual archive, which thins by
    /// mean distance, would refuse their small gains.
    /// </summary>
    public override BestKeeper KeepBest(Problem problem, Population best) =>
        settings.Partition.IsByObjective ? new ParetoArchive(best, settings.Master.Archive) : settings.Master.Keep(best);

    private static MspsoAlgorithm Configure(AlgorithmRequest request)
    {
        var options = request.Options;
        var partition = PartitionReader.Read(request);
        var suppliers = partition.IsBySupplier ? SupplierSettings.Read(request) : null;
        var master = SwarmSettings.Read(request, islands: 1);
        var defaultSlavePopulation = suppliers is null ? Math.Max(2, master.Population / 2) : master.Population;
        var slavePopulation = options.Integer("slavePopulation", defaultSlavePopulation, 2, Limits.Population);
        var archivedPoints = suppliers is null ? master.Archive : 2 * master.Archive;
        request.CheckSize("slavePopulation", slavePopulation + archivedPoints, partition.MostParts);

        // Annealing cools from round to round, so on a small budget its rounds must be short.
        var horizon = suppliers?.Horizon ?? long.MaxValue;
        var iterations = (int)Math.Clamp(horizon / EvaluationsPerAnnealingIteration, 1, UsualIterations);

        // The mutation that spreads a front would keep a slave with one objective from ever settling.
        var slaveMutation = partition.IsByObjective ? master.Mutation / 10 : master.Mutation;
        return new MspsoAlgorithm(new MspsoSettings(
            master,
            master with { Population = slavePopulation, Mutation = slaveMutation },
            partition,
            suppliers,
            options.Integer("masterIterations", iterations, 1, MostIterations),
            options.Integer("slaveIterations", suppliers is null ? 2 * iterations : iterations, 1, MostIterations)));
    }
}
