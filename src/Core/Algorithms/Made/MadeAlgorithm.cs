using OptCluster.Algorithms.Configuration;
using OptCluster.Model;
using OptCluster.Operators;
using OptCluster.Search;

namespace OptCluster.Algorithms.Made;

/// <summary>Multi-agent differential evolution (He, Gao, Wang and Liu, 2011), on a torus cut into bands of rows.</summary>
internal sealed class MadeAlgorithm(MadeSettings settings, int regions, int interval) : Algorithm
{
    public static AlgorithmEntry Entry { get; } = new(
        "made",
        "multi-agent differential evolution on a lattice",
        ProblemTraits.Numbers | ProblemTraits.OneObjective,
        Configure);

    public override int Width => settings.Side * settings.Side;

    public override Coordination Coordinate(AlgorithmContext context) => new HaloExchange(settings, regions, interval);

    private static MadeAlgorithm Configure(AlgorithmRequest request)
    {
        var options = request.Options;
        var side = options.Integer("lattice", 9, 2, 1_000);

        // A band needs enough agents to give each one three donors.
        var leastRows = (DifferentialTrial.LeastPopulation + side - 1) / side;
        var mostRegions = side / leastRows;
        var regions = options.Integer("regions", Math.Min(3, mostRegions), 1, mostRegions);
        var settings = new MadeSettings(
            side,
            Occupation: options.Number("occupation", 0.8, 0, 1),
            Crossover: options.Number("crossover", 0.3, 0, 1),
            Children: options.Integer("children", 4, 1, OrthogonalCrossover.Rows),
            LeastScale: options.Number("minF", 0.5, 0, 10),
            GreatestScale: options.Number("maxF", 2.5, 0, 10),
            DifferentialCrossover: options.Number("cr", 0.4, 0, 1),
            Renewal: options.Number("renewal", 0.3, 0, 1),
            RenewalSpread: options.Number("renewalSpread", 0.1, 0, 1),
            LocalSearchFrom: options.Count("localSearchFrom", 100, 1, long.MaxValue),
            LocalSide: options.Integer("localLattice", 3, 2, 100),
            LocalGenerations: options.Integer("localGenerations", 10, 0, 10_000));
        if (settings.LeastScale > settings.GreatestScale)
        {
            throw options.Refuse("minF", "must not be above maxF. Swap the two.");
        }

        var mostRows = (side / regions) + 1;
        request.CheckSize("lattice", (long)mostRows * side * settings.Children, regions);
        request.CheckSize("localLattice", (long)settings.LocalSide * settings.LocalSide * settings.Children, regions);
        var interval = options.Integer("interval", request.Problem.IsExpensive ? 2 : 10, 1, int.MaxValue);
        return new MadeAlgorithm(settings, regions, interval);
    }
}

/// <param name="Side">The side of the whole lattice.</param>
/// <param name="Occupation">
/// The chance that a losing agent is replaced by a point near the winner, rather than by the winner with a segment reversed.
/// </param>
/// <param name="Crossover">The chance that an agent crosses orthogonally with its best neighbour.</param>
/// <param name="Children">The children of one orthogonal crossover.</param>
/// <param name="LeastScale">The least scale factor F of differential evolution.</param>
/// <param name="GreatestScale">The greatest F.</param>
/// <param name="DifferentialCrossover">The crossover rate CR of differential evolution.</param>
/// <param name="Renewal">The chance that an agent tries a Gaussian step in one gene.</param>
/// <param name="RenewalSpread">That step's standard deviation, as a share of the gene's range.</param>
/// <param name="LocalSearchFrom">The first generation with a local search.</param>
/// <param name="LocalSide">The side of the local search's lattice.</param>
/// <param name="LocalGenerations">The generations of one local search.</param>
[GenerateSerializer, Immutable, Alias("made.settings")]
internal sealed record MadeSettings(
    int Side,
    double Occupation,
    double Crossover,
    int Children,
    double LeastScale,
    double GreatestScale,
    double DifferentialCrossover,
    double Renewal,
    double RenewalSpread,
    long LocalSearchFrom,
    int LocalSide,
    int LocalGenerations);
