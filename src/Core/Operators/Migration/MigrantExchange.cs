using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Operators.Migration;

internal enum EmigrantRule
{
    Roulette = 0,
    Best = 1,
    Random = 2,
}

/// <summary>
/// An island's side of migration by a matrix: it picks distinct emigrants, and later puts the immigrants in their places.
/// </summary>
internal sealed class MigrantExchange(EmigrantRule rule, AlgorithmContext context)
{
    private readonly State state = context.State(() => new State());
    private readonly Merit merit = new();
    private readonly Ranking ranking = new();

    public Population? PickEmigrants(Population members, int count)
    {
        state.Vacated = count == 0 ? [] : Choose(members, count);

        // Without the shuffle, an island's first neighbour would always get its best emigrants.
        context.Random.Shuffle<int>(state.Vacated);
        return count == 0 ? null : members.Pick(state.Vacated);
    }

    public void PlaceImmigrants(Population members, Population? immigrants)
    {
        if (immigrants is null)
        {
            return;
        }

        for (var i = 0; i < immigrants.Count; i++)
        {
            members.Set(state.Vacated[i], immigrants, i);
        }
    }

    private int[] Choose(Population members, int count)
    {
        if (rule == EmigrantRule.Best)
        {
            return [.. ranking.Of(members)[..count]];
        }

        if (rule == EmigrantRule.Random || count == members.Count)
        {
            var everyone = new int[members.Count];
            context.Random.Permute(everyone);
            return everyone[..count];
        }

        var urn = new Urn(merit.Of(members));
        return [.. Enumerable.Range(0, count).Select(_ => urn.Draw(context.Random))];
    }

    [GenerateSerializer, Alias("harbour")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>The places of the last emigrants among the members.</summary>
        [Id(0)]
        public int[] Vacated { get; set; } = [];
    }
}
