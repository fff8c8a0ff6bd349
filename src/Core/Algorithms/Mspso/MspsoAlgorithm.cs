using OptCluster.Algorithms.Mspso.Decomposition;
using OptCluster.Algorithms.Mspso.Transport;
using OptCluster.Algorithms.Pso;
using OptCluster.Problems;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mspso;

/// <summary>The settings of a master swarm and its slaves.</summary>
/// <param name="Swarm">What all the swarms have in common.</param>
/// <param name="Partition">How the problem is cut.</param>
/// <param name="Suppliers">How slaves work where each has a supplier of a transport problem; otherwise null.</param>
/// <param name="MasterIterations">The master's iterations in a round.</param>
/// <param name="SlaveIterations">Each slave's iterations in a round.</param>
internal sealed record MspsoSettings(SwarmSettings Swarm, Partition Partition, SupplierSettings? Suppliers, int MasterIterations, int SlaveIterations);

/// <summary>A master swarm that moves whole solutions and slave swarms that move parts of them, in turns.</summary>
internal sealed class MspsoAlgorithm(MspsoSettings settings) : Algorithm
{
    public static AlgorithmEntry Entry { get; } = new("mspso", "master and slave swarms, for large problems that split into parts", PsoAlgorithm.Handles, Configure);

    public override int Width => settings.Partition.MostParts * settings.Swarm.Population;

    public override Coordination Coordinate(AlgorithmContext context) => new MspsoCoordination(settings, context);

    public override BestKeeper KeepBest(Problem problem, Population best) => settings.Swarm.Keep(best);

    private static MspsoAlgorithm Configure(AlgorithmRequest request)
    {
        var partition = PartitionReader.Read(request);
        return new MspsoAlgorithm(new MspsoSettings(
            SwarmSettings.Read(request, partition.MostParts + 1),
            partition,
            partition.IsBySupplier ? SupplierSettings.Read(request) : null,
            request.Options.Integer("masterIterations", 10, 1, 1_000_000),
            request.Options.Integer("slaveIterations", 10, 1, 1_000_000)));
    }
}
