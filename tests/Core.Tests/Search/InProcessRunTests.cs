using OptCluster.Model;
using OptCluster.Running;
using OptCluster.Search;

namespace OptCluster.Tests.Search;

public sealed class InProcessRunTests
{
    private static readonly Job Sphere =
        new FunctionProblem(x => x.Sum(v => v * v), Variable.Reals("x", 7, -5, 5))
            .ToJob("de", new StopRules(Evaluations: 100_003));

    [Fact]
    public async Task Threads_and_reloads_leave_the_answer_alone()
    {
        var plain = await new InProcessRun(Sphere).Finish();
        using var pool = new ComputePool(2);
        var reloaded = new InProcessRun(Sphere, pool);
        while (await reloaded.Advance())
        {
            reloaded.Reload();
        }

        Assert.Equal(100_003, plain.Evaluations);
        Assert.InRange(plain.Best.Objectives["objective"], 0, 1e-20);
        Assert.Equal(plain.Fingerprint, (await reloaded.Finish()).Fingerprint);
    }

    [Fact]
    public async Task A_result_survives_json()
    {
        var json = (await new InProcessRun(Sphere).Finish()).ToJson();

        Assert.Contains("\"status\": \"completed\"", json);
        Assert.Equal(json, JobResult.FromJson(json).ToJson());
    }
}
