using System.Globalization;
using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Tests.Variables;

public sealed class ScaleTests
{
    [Theory]
    [InlineData("{min: 1e-6, max: 1, scale: log}", -6)]
    [InlineData("{min: -1e3, max: -1e-3, log: true}", -3)]
    [InlineData("{type: integer, min: 1000, max: 1e9, scale: log}", 3)]
    public void A_log_scale_gives_each_decade_an_equal_share(string definition, int firstDecade)
    {
        var values = Spaces.Draw(Spaces.Read($"x: {definition}"), 12_000);
        var decades = values.CountBy(value => (int)Math.Floor(Math.Log10(Math.Abs(value)))).ToDictionary();

        Assert.All(Enumerable.Range(firstDecade, 6), decade => Assert.InRange(decades[decade], 1_850, 2_150));
    }

    [Theory]
    [InlineData("{min: 3e-7, max: 0.7, scale: log}", "", 3e-7, 0.7)]
    [InlineData("{min: -0.7, max: -3e-7, scale: log}", "", -0.7, -3e-7)]
    [InlineData("{min: 1e-320, max: 1e150, scale: log}", "", 1e-320, 1e150)]
    [InlineData("{min: 1e10, max: 10000000000.000002, scale: log}", "", 1e10, 10000000000.000002)]
    [InlineData("{type: integer, min: 1, max: 1e15, scale: log}", "", 1, 1e15)]
    [InlineData("{min: 0.3}", "{x: 1e120}", 0.3, 1e150)]
    [InlineData("{max: -0.3}", "{x: -1e130}", -1e150, -0.3)]
    [InlineData("{min: -1e140}", "{x: 1e-200}", -1e140, 1e150)]
    [InlineData("{min: 1e-9, scale: log}", "{x: 1e125}", 1e-9, 1e150)]
    [InlineData("{min: 1e-300, scale: log}", "{x: 1e125}", 1e-300, 1e150)]
    [InlineData("{type: integer}", "{x: 0}", -1e15, 1e15)]
    public void The_ends_are_reached_exactly_and_never_passed(string definition, string start, double min, double max)
    {
        var space = Spaces.Read($"x: {definition}", start);

        Assert.Equal([min, max], space.Decode([space.Lower[0], space.Upper[0]]));
        Assert.All(Spaces.Draw(space, 2_000), value => Assert.InRange(value, min, max));
        Assert.All(
            space.Decode([Math.BitIncrement(space.Lower[0]), Math.BitDecrement(space.Upper[0])]),
            value => Assert.InRange(value, min, max));
    }

    [Fact]
    public void A_log_integer_reaches_every_whole_number() =>
        Assert.Equal(
            Enumerable.Range(1, 5_000).Select(n => (double)n),
            Spaces.ValuesOf("{type: integer, min: 1, max: 5000, scale: log}"));

    [Theory]
    [InlineData("{type: integer, min: 1, max: 1e12, scale: log}")]
    [InlineData("{type: integer, min: 1}")]
    public void A_wide_integer_has_a_gene_for_each_number_and_can_step_to_the_next(string definition)
    {
        var space = Spaces.Read($"x: {definition}", "{x: 10}");
        foreach (var first in new[] { 1, 1e6, 1e11 })
        {
            var gene = space.AtLevel(0, (long)first - 1);
            for (var value = first; value < first + 200; value++)
            {
                Assert.Equal([value], space.Decode([gene]));
                gene = space.Move(0, gene, 1);
            }
        }
    }

    [Theory]
    [InlineData("0.5", "12", "0.1")]
    [InlineData("-1", "1", "0.01")]
    [InlineData("0.003", "0.9", "0.07")]
    [InlineData("0", "0.3", "0.1")]
    [InlineData("1e-27", "5e-26", "1e-27")]
    [InlineData("1e23", "9e24", "3e22")]
    public void Steps_are_exact_decimals(string min, string max, string step)
    {
        static decimal Parse(string text) => decimal.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);

        var count = (int)((Parse(max) - Parse(min)) / Parse(step)) + 1;
        var decimals = Enumerable.Range(0, count).Select(k => Parse(min) + (k * Parse(step)));
        var expected = decimals.Select(each => each.ToString(CultureInfo.InvariantCulture));

        Assert.Equal(
            expected.Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
            Spaces.ValuesOf($"{{min: {min}, max: {max}, step: {step}}}"));
    }

    [Fact]
    public void A_step_that_is_no_decimal_still_meets_zero_and_the_bounds()
    {
        var angles = Spaces.ValuesOf("{min: -pi, max: pi, step: pi/7}");

        Assert.Equal((15, -Math.PI, 0, Math.PI), (angles.Length, angles[0], angles[7], angles[^1]));
        Assert.Equal([0, 1.0 / 3, 2.0 / 3, 1], Spaces.ValuesOf("{min: 0, max: 1, step: 1/3}"));
    }

    [Theory]
    [InlineData("E6", "100 150 220 330 470 680")]
    [InlineData("E12", "100 120 150 180 220 270 330 390 470 560 680 820")]
    [InlineData("E24", "100 110 120 130 150 160 180 200 220 240 270 300 330 360 390 430 470 510 560 620 680 750 820 910")]
    [InlineData(
        "e48",
        "100 105 110 115 121 127 133 140 147 154 162 169 178 187 196 205 215 226 237 249 261 274 287 301 "
            + "316 332 348 365 383 402 422 442 464 487 511 536 562 590 619 649 681 715 750 787 825 866 909 953")]
    public void A_series_has_the_values_of_the_standard(string series, string decade) =>
        Assert.Equal($"{decade} 1000", string.Join(' ', Spaces.ValuesOf($"{{series: {series}, min: 100, max: 1000}}")));

    [Fact]
    public void The_fine_series_have_their_irregular_value_and_every_decade_is_exact()
    {
        Assert.Equal([9.09e-9, 9.2e-9, 9.31e-9], Spaces.ValuesOf("{series: E192, min: 9e-9, max: 9.4e-9}"));
        Assert.Equal([9.09e6, 9.31e6, 9.53e6, 9.76e6, 1e7, 1.02e7], Spaces.ValuesOf("{series: E96, min: 9e6, max: 1.02e7}"));
        Assert.Equal((3 * 192) + 1, Spaces.ValuesOf("{series: E192, min: 1e-12, max: 1e-9}").Length);
        Assert.Equal([1, 10, 15], Spaces.ValuesOf("{type: integer, series: E6, min: 1, max: 20}"));
    }

    [Theory, InlineData("{}"), InlineData("{min: 0}"), InlineData("{min: -inf, max: .inf}")]
    public void Most_of_an_open_range_is_near_the_scale_of_the_start(string definition)
    {
        var sizes = Array.ConvertAll(Spaces.Draw(Spaces.Read($"x: {definition}", "{x: 2e-5}"), 10_000), Math.Abs);

        Assert.InRange(sizes.Count(size => size is > 2e-6 and < 2e-4), 5_500, 7_000);
        Assert.InRange(sizes.Count(size => size > 2e5), 300, 1_500);
    }

    [Theory]
    [InlineData("{min: 1e-9, max: 1e3, scale: log}")]
    [InlineData("{}")]
    [InlineData("{scale: log}")]
    public void A_hundred_thousand_points_keep_their_exact_values_however_close_they_lie(string definition)
    {
        var random = new Rng(1, 0);
        List<double> values = [.. Enumerable.Range(0, 98_000).Select(_ => Math.Pow(10, random.NextDouble(-9, 3)))];
        for (double low = 1e-9, high = 1e3; values.Count < 100_000; low = Math.BitIncrement(low), high = Math.BitDecrement(high))
        {
            values.AddRange([low, high]);
        }

        var space = new SearchSpace(Spaces.Read($"x: {definition}", "{x: 1}").Variables, [.. values.Select(x => new[] { x })]);

        Assert.DoesNotContain(values, value => Spaces.RoundTrip(space, value)[0] != value);
    }

    [Theory, InlineData("{min: 1e-9, max: 1e3, scale: log}"), InlineData("{min: 0}"), InlineData("{scale: log}")]
    public async Task Every_start_is_evaluated_at_its_exact_value(string definition)
    {
        double[] starts = [.. Enumerable.Range(1, 200).Select(n => n / 1e5)];
        var written = string.Join(", ", starts.Select(x => FormattableString.Invariant($"{{x: {x}}}")));
        List<double> seen = [];
        double Watch(Evaluation point)
        {
            seen.Add(point.Number("x"));
            return 0;
        }

        await TestJobs.Run(Job.Parse(Spaces.JobOf($"x: {definition}", written) + "seed: 1\nstop: {evaluations: 200}", Watch));

        Assert.Equal(starts, seen);
    }

    [Fact]
    public void Decoding_allocates_nothing()
    {
        var space = Spaces.Read(
            "a: {type: bool}, b: {min: 1, max: 9, log: true, when: a}, c: {min: 0, max: 1e-29, step: 1e-31}, n: {type: integer}",
            "{a: true, b: 2, c: 0, n: 5}");
        double[] genes = [.. Enumerable.Repeat(space.Lower.Concat(space.Upper), 500).SelectMany(pair => pair)];
        var values = space.Decode(genes);

        var before = GC.GetAllocatedBytesForCurrentThread();
        space.Decode(genes, values);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1_000);
    }

    [Theory]
    [InlineData("{min: 1, max: 9, scale: log}", "Real")]
    [InlineData("{min: 1, max: 9, step: 0.5}", "Integer")]
    [InlineData("{min: 1, max: 9, series: E12}", "Integer")]
    [InlineData("{values: [S, M, L], ordered: true}", "Integer")]
    [InlineData("{values: [S, M, L]}", "Choice")]
    [InlineData("{values: [16, 32, 64]}", "Integer")]
    [InlineData("{values: [0.1, 0.01, 0.001]}", "Integer")]
    [InlineData("{values: [16, 64, 32]}", "Choice")]
    [InlineData("{values: [16, 32, 64], ordered: false}", "Choice")]
    public void The_search_knows_which_genes_have_an_order(string definition, string kind) =>
        Assert.Equal(kind, Spaces.Read($"x: {definition}").Kinds[0].ToString());
}
