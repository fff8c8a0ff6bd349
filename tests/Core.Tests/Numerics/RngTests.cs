using System.Numerics;
using CsCheck;
using OptCluster.Numerics;
using OptCluster.Search;
using OptCluster.Tests.Formulas;

namespace OptCluster.Tests.Numerics;

public sealed class RngTests
{
    [Fact]
    public void Single_and_bulk_draws_are_xoshiro256_plus_plus()
    {
        // Seed 0 and stream 0, through SplitMix64 as its authors define it.
        var mixer = 0UL;
        ulong Mix()
        {
            var z = mixer += 0x9E3779B97F4A7C15;
            z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
            z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
            return z ^ (z >> 31);
        }

        mixer = Mix();
        Assert.Equal(0xE220A8397B1DCDAF, mixer);
        mixer = Mix();
        ulong[] words = [.. Enumerable.Range(0, 36).Select(_ => Mix())];
        var (random, bulk) = (new Rng(0), new ulong[5 * Rng.Lanes]);
        random.Fill(bulk.AsSpan(0, 16));
        random.Fill(bulk.AsSpan(16));

        Assert.Equal(Stream(words[..4]), Enumerable.Range(0, 5).Select(_ => random.NextBits()));
        Assert.All(Enumerable.Range(0, Rng.Lanes), lane =>
            Assert.Equal(
                Stream([.. words[4..].Where((_, i) => i % Rng.Lanes == lane)]),
                bulk.Where((_, i) => i % Rng.Lanes == lane)));
    }

    [Fact]
    public void A_saved_generator_goes_on_where_it_was() =>
        Gen.Select(Gen.Long, Gen.Long).ForSeededSamples(100, (seed, stream) =>
        {
            var random = new Rng(seed, stream);
            ulong[] expected = new ulong[8], actual = new ulong[8];
            random.Fill(expected);
            var restored = StateSerializer.Load<Rng>(StateSerializer.Save(random));
            random.Fill(expected);
            restored.Fill(actual);
            Assert.Equal(expected, actual);
            Assert.Equal(random.NextBits(), restored.NextBits());
        });

    [Fact]
    public void Every_order_of_three_is_equally_likely()
    {
        var (random, items) = (new Rng(1), new int[3]);
        var counts = Enumerable.Range(0, 60_000).CountBy(_ =>
        {
            random.Permute(items);
            return string.Concat(items);
        }).ToList();

        Assert.Equal(6, counts.Count);
        Assert.All(counts, count => Assert.InRange(count.Value, 9_700, 10_300));
    }

    [Fact]
    public void Shares_add_up_and_stay_within_one_of_their_ideal()
    {
        var weightLists = Gen.Long[0, 1_000_000_000].Array[1, 20].Where(weights => weights.Sum() > 0);
        Gen.Select(Gen.Long[0, long.MaxValue], weightLists).ForSeededSamples(100, (total, weights) =>
        {
            var shares = new long[weights.Length];
            Apportionment.Split(total, weights, shares);

            Assert.Equal(total, shares.Sum());
            foreach (var (share, weight) in shares.Zip(weights))
            {
                Assert.True(Int128.Abs(((Int128)share * weights.Sum()) - ((Int128)total * weight)) < weights.Sum());
            }
        });
    }

    private static IEnumerable<ulong> Stream(ulong[] s)
    {
        for (var i = 0; i < 5; i++)
        {
            yield return BitOperations.RotateLeft(s[0] + s[3], 23) + s[0];
            s = [s[0] ^ s[3] ^ s[1], s[1] ^ s[2] ^ s[0], s[2] ^ s[0] ^ (s[1] << 17), BitOperations.RotateLeft(s[3] ^ s[1], 45)];
        }
    }
}
