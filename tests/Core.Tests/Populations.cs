using OptCluster.Model;

namespace OptCluster.Tests;

internal static class Populations
{
    /// <summary>Members of one gene, which is their index.</summary>
    public static Population Of(params Fitness[] fitnesses)
    {
        var population = new Population(1, new ScoreLayout(1, 0, 0), fitnesses.Length);
        for (var member = 0; member < fitnesses.Length; member++)
        {
            population.GenesOf(member)[0] = member;
            population.ScoreOf(member).Violation = fitnesses[member].Violation;
            population.ScoreOf(member).Objectives[0] = fitnesses[member].Objective;
        }

        return population;
    }

    public static Population WithObjectives(params double[] objectives) =>
        Of([.. objectives.Select(objective => new Fitness(0, objective))]);
}
