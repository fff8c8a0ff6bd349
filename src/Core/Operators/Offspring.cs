using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Operators;

/// <summary>A batch of candidates, each with a parent in a population, for steps that change only some members.</summary>
internal sealed class Offspring(Problem problem, int capacity)
{
    private readonly int[] parents = new int[capacity];

    public Population Points { get; } = problem.NewPopulation(capacity);

    public int Count { get; private set; }

    public int ParentOf(int child) => parents[child];

    /// <summary>Adds a copy of a member, and returns its genes to be changed.</summary>
    public Span<double> Add(Population members, int parent)
    {
        var genes = Points.GenesOf(Count);
        members.GenesOf(parent).CopyTo(genes);
        parents[Count] = parent;
        Count++;
        return genes;
    }

    /// <summary>Scores the batch. Children that the budget did not reach are dropped.</summary>
    public async ValueTask Evaluate(IEvaluator evaluator) => Count = await evaluator.Evaluate(Points, 0, Count);

    /// <summary>Each child takes its parent's place, whatever its score.</summary>
    public void ReplaceParents(Population members)
    {
        for (var child = 0; child < Count; child++)
        {
            members.Set(parents[child], Points, child);
        }

        Clear();
    }

    /// <summary>Each child takes its parent's place if it is better, or if it ties and <paramref name="tiesWin"/>.</summary>
    public void ChallengeParents(Population members, bool tiesWin = false)
    {
        for (var child = 0; child < Count; child++)
        {
            var order = Points.FitnessOf(child).CompareTo(members.FitnessOf(parents[child]));
            if (order < 0 || (order == 0 && tiesWin))
            {
                members.Set(parents[child], Points, child);
            }
        }

        Clear();
    }

    public void Clear() => Count = 0;
}
