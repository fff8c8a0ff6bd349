using OptCluster.Algorithms.Configuration;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Saga;

/// <summary>
/// The multi-population annealing GA (Wu, Chang, Zhu and Liu, 2000). The islands' settings range from exploring to
/// exploiting, and all islands share the best point.
/// </summary>
internal sealed class SagaAlgorithm(SagaBlueprint[] islands, int interval) : Algorithm
{
    public static AlgorithmEntry Entry { get; } = new(
        "saga",
        "multi-population annealing genetic algorithm",
        ProblemTraits.Numbers | ProblemTraits.OneObjective,
        Configure);

    public override int Width => islands.Sum(island => island.Population);

    public override Coordination Coordinate(AlgorithmContext context) => new Broadcast(islands, interval);

    private static SagaAlgorithm Configure(AlgorithmRequest request)
    {
        var options = request.Options;
        var count = request.ReadIslands(4);
        var population = request.ReadPopulation(50, 2, count);
        var defaultDigits = Math.Max(6, DecimalCode.DigitsNeeded(request.Problem.Space));
        var digits = options.Integer("digits", defaultDigits, 1, DecimalCode.MostDigits);
        var crossover = options.Numbers("crossover", FromExplorerToExploiter(0.9, 0.5, count), 0, 1);
        var mutation = options.Numbers("mutation", FromExplorerToExploiter(0.5, 0.1, count), 0, 1);
        var cooling = options.Numbers("cooling", FromExplorerToExploiter(0.95, 0.8, count), 0, 1);
        var temperature = options.Number("temperature", 0.1, 0, 1e6);
        var islands = Enumerable.Range(0, count)
            .Select(i => new SagaBlueprint(population, digits, crossover[i], mutation[i], cooling[i], temperature));
        return new SagaAlgorithm([.. islands], options.Integer("interval", 1, 1, int.MaxValue));
    }

    /// <summary>Evenly spaced values; a lone island takes the middle one.</summary>
    private static double[] FromExplorerToExploiter(double explorer, double exploiter, int islands)
    {
        var values = new double[islands];
        for (var i = 0; i < islands; i++)
        {
            var position = islands == 1 ? 0.5 : i / (islands - 1.0);
            values[i] = Math.Round(explorer + ((exploiter - explorer) * position), 12);
        }

        return values;
    }

    /// <summary>Sends the job's best point to every island after each interval.</summary>
    private sealed class Broadcast(SagaBlueprint[] islands, int interval) : Coordination
    {
        public override void Plan(EpochPlan plan)
        {
            while (plan.Islands.Count < islands.Length)
            {
                plan.AddIsland(islands[plan.Islands.Count]);
            }

            var generations = plan.GenerationsUntilMultipleOf(interval);
            Population? best = null;
            if (!plan.IsFirst && generations >= interval)
            {
                // A lone island is sent an empty population, so that its exchange only cools it.
                best = islands.Length > 1 ? plan.Best.Clone() : plan.Best.Pick();
            }

            for (var i = 0; i < islands.Length; i++)
            {
                var perGeneration = Math.Ceiling(2 * islands[i].Population * (islands[i].Crossover + islands[i].Mutation));
                plan.Send(new Order(i, generations, generations * Math.Max(1, (long)perGeneration)) { Immigrants = best });
            }
        }
    }
}
