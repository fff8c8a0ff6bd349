using OptCluster.Grains;

namespace OptCluster.Tests.Jobs;

public sealed class PacerTests
{
    [Theory]
    [InlineData(10, 10, 2_000)]
    [InlineData(1_000, 1_000, 19_000)]
    [InlineData(10, 30_000, 2_000)]
    public void Checkpoints_come_at_the_interval_unless_two_in_a_row_are_dear(int firstCost, int secondCost, int gap)
    {
        var clock = new Milliseconds();
        var pacer = new Pacer(TimeSpan.FromSeconds(2), share: 0.05, clock);
        foreach (var cost in new[] { firstCost, secondCost })
        {
            clock.Now += cost;
            pacer.Done(began: clock.Now - cost);
        }

        clock.Now += gap - 1;
        Assert.False(pacer.IsDue);
        clock.Now++;
        Assert.True(pacer.IsDue);
    }

    private sealed class Milliseconds : TimeProvider
    {
        public long Now { get; set; }

        public override long TimestampFrequency => 1_000;

        public override long GetTimestamp() => Now;
    }
}
