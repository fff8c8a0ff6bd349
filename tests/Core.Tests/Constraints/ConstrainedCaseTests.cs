using OptCluster.Jobs;

namespace OptCluster.Tests.Constraints;

/// <summary>
/// Jobs as their authors would write them, with default settings. The right values are SciPy's or algebra's.
/// </summary>
public sealed class ConstrainedCaseTests
{
    public static TheoryData<int> Seeds { get; } = [1, 2, 3, 4, 5];

    [Theory, MemberData(nameof(Seeds))]
    public async Task A_weak_acid_balances_its_tiny_amounts(int seed)
    {
        var best = (await Solve("small-equality", seed)).Best;

        Assert.Equal(2.232092e-5, best.Number("H"), 1e-11);
        Assert.Equal(best.Number("H"), best.Number("A"), 1e-17);
        Assert.Equal(5e-5, best.Number("HA") + best.Number("A"), 1e-17);
    }

    [Theory, MemberData(nameof(Seeds))]
    public async Task The_weights_of_a_portfolio_add_up_to_one(int seed)
    {
        var result = await Solve("portfolio", seed);

        Assert.Equal(0.016398222, result.Best.Number("objective"), 1e-9);
        Assert.Equal(1, result.Best.Numbers("w").Sum(), 1e-13);
        Assert.Empty(result.Warnings);
    }

    [Theory, MemberData(nameof(Seeds))]
    public async Task A_front_of_portfolios_covers_its_whole_range(int seed)
    {
        var front = (await Solve("front-on-a-simplex", seed)).Front.OrderBy(point => point.Number("gain")).ToList();
        double RiskAt(double gain)
        {
            var above = front.FindIndex(point => point.Number("gain") >= gain);
            var (low, high) = (front[above - 1], front[above]);
            var share = (gain - low.Number("gain")) / (high.Number("gain") - low.Number("gain"));
            return double.Lerp(low.Number("risk"), high.Number("risk"), share);
        }

        double[] ratios =
        [
            front[0].Number("risk") / 0.03975,
            RiskAt(0.1049) / 0.07023,
            RiskAt(0.1338) / 0.17414,
            front[^1].Number("risk") / 0.36,
            front[^1].Number("gain") / 0.1483,
        ];
        Assert.All(ratios, ratio => Assert.InRange(ratio, 0.98, 1.02));
        Assert.All(front, point => Assert.Equal(1, point.Numbers("w").Sum(), 1e-12));
    }

    [Theory]
    [InlineData("a + b <= 0.3", 0.042)]
    [InlineData("a + b <= 0.29999999999", 0.021)]
    public async Task Decimal_steps_that_add_up_to_a_limit_meet_it(string limit, double most)
    {
        var result = await TestJobs.Run($$"""
            problem:
              variables: {a: {min: 0, max: 1, step: 0.1}, b: {min: 0, max: 1, step: 0.1} }
              maximize: 2 * a * b + 0.01 * a
              constraints: [{{limit}}]
            """);

        Assert.Equal((true, 0.0), (result.Best.Constraints[0].Met, result.Best.Violation));
        Assert.Equal(most, result.Best.Number("objective"), 1e-15);
    }

    private static Task<JobResult> Solve(string name, int seed) =>
        TestJobs.Run(JobReader.Load(Repository.PathOf($"tests/cases/{name}/job.yaml"), seed));
}
