using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators.Permutations;
using OptCluster.Search;

namespace OptCluster.Algorithms.Memetic;

/// <summary>
/// Swaps, insertions, inversions and block moves in one permutation. A move takes an item anywhere, or to a nearby
/// place, or beside a partner: an item that it has lately stood beside. In a route, partners show which stops are close
/// to each other, although the search is given no distances.
/// </summary>
internal sealed class PermutationMoves : Neighbourhood
{
    private const int Operations = 4;
    private const int Aims = 3;
    private const int PartnersPerItem = 8;
    private const int LongestBlock = 8;

    private readonly Range genesOfItems;
    private readonly Rng random;
    private readonly Memory memory;

    public PermutationMoves(Variable permutation, int width, AlgorithmContext context)
        : base(Operations * Aims, width, context)
    {
        Genes = permutation.Size;
        random = context.Random;
        genesOfItems = permutation.Offset..(permutation.Offset + Genes);
        memory = context.State(() => new Memory
        {
            Partners = [.. Enumerable.Range(0, Genes * PartnersPerItem).Select(_ => random.Next(Genes))],
        });
    }

    private enum Operation
    {
        Swap,
        Insertion,
        Inversion,
        Block,
    }

    private enum Aim
    {
        Anywhere,
        Nearby,
        BesidePartner,
    }

    public override int Genes { get; }

    public override void Follow(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        var before = from[genesOfItems];
        var after = to[genesOfItems];
        for (var place = Math.Max(1, before.CommonPrefixLength(after)); place < after.Length; place++)
        {
            if (before[place] != after[place] || before[place - 1] != after[place - 1])
            {
                Remember((int)after[place], (int)after[place - 1]);
                Remember((int)after[place - 1], (int)after[place]);
            }
        }
    }

    protected override void Move(int kind, int candidate, Span<double> genes)
    {
        var items = genes[genesOfItems];
        var operation = (Operation)(kind % Operations);
        var aim = (Aim)(kind / Operations);
        var from = random.Next(Genes);
        if (aim == Aim.BesidePartner && TryJoinPartner(operation, items, from))
        {
            return;
        }

        var to = aim == Aim.Nearby ? Near(from) : random.NextExcept(Genes, from);
        Apply(operation, items, from, to);
    }

    private bool TryJoinPartner(Operation operation, Span<double> items, int from)
    {
        var slot = ((int)items[from] * PartnersPerItem) + random.Next(PartnersPerItem);
        var partner = items.IndexOf(memory.Partners[slot]);
        if (Math.Abs(partner - from) < 2)
        {
            return false;
        }

        // The item lands on the near side of its partner, or on the far side.
        var toward = Math.Sign(partner - from);
        var isNear = random.Chance(0.5);
        var nearSide = partner - toward;
        var farSide = partner + toward;
        var (moved, to) = operation switch
        {
            Operation.Swap => (from, isNear || (uint)farSide >= Genes ? nearSide : farSide),
            Operation.Inversion => isNear ? (from, nearSide) : (from + toward, partner),
            _ => (from, isNear ? nearSide : partner),
        };
        Apply(operation, items, moved, to);
        return true;
    }

    private void Apply(Operation operation, Span<double> items, int from, int to)
    {
        switch (operation)
        {
            case Operation.Swap:
                Swap.Apply(items, from, to);
                break;
            case Operation.Insertion:
                Insertion.Apply(items, from, to);
                break;
            case Operation.Inversion:
                Inversion.Apply(items, from, to);
                break;
            default:
                MoveBlock(items, from, to);
                break;
        }
    }

    /// <summary>Moves an item together with a few of those behind it, and half the time turns them round.</summary>
    private void MoveBlock(Span<double> items, int from, int to)
    {
        // The nested draw favours short blocks.
        var wantedLength = 2 + random.Next(1 + random.Next(LongestBlock - 1));
        var available = from < to ? from + 1 : Genes - from;
        var length = Math.Min(wantedLength, available);
        var behind = from < to ? length - 1 : 0;
        Insertion.Apply(items, from - behind, to - behind, length);
        if (random.Chance(0.5))
        {
            items.Slice(to - behind, length).Reverse();
        }
    }

    private int Near(int place)
    {
        var reach = Math.Max(2, Genes / 8);
        var (first, last) = (Math.Max(0, place - reach), Math.Min(Genes - 1, place + reach));
        return first + random.NextExcept(last - first + 1, place - first);
    }

    // An item's partners are kept with the latest first.
    private void Remember(int item, int partner)
    {
        var partners = memory.Partners.AsSpan(item * PartnersPerItem, PartnersPerItem);
        var place = partners.IndexOf(partner);
        var shifted = place < 0 ? PartnersPerItem - 1 : place;
        partners[..shifted].CopyTo(partners[1..]);
        partners[0] = partner;
    }

    [GenerateSerializer, Alias("memetic.permutation-moves")]
    internal sealed class Memory : AlgorithmState
    {
        [Id(0)]
        public required int[] Partners { get; init; }
    }
}
