using OptCluster.Programs.Scheduling;

namespace OptCluster.Tests.Programs;

public sealed class FeedTests
{
    [Fact]
    public async Task Work_that_arrives_after_a_stop_is_given_back_by_the_last_visit()
    {
        List<Visit> visits = [];
        Action duringVisit = null;
        Task<Handout> Answer(Visit visit)
        {
            visits.Add(visit);
            duringVisit();
            return Task.FromResult(new Handout([new Work(0, 0, [7], IsShared: true)], [], HasMore: false, IsOver: false));
        }

        using var feed = new Feed("a", 1, Answer, () => { });
        using var cancellation = new CancellationTokenSource();
        duringVisit = feed.Stop;

        Assert.Null(feed.Take(cancellation));
        await feed.Depart();

        Assert.Equal((2, true), (visits.Count, visits[^1].IsLast));
        Assert.Empty(visits[^1].Held);
    }
}
