using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Tests.Algorithms;

public sealed class PsoTests
{
    private const string Sphere =
        "{problem: {builtin: sphere, dimensions: 11, shift: 1}, algorithm: {name: pso}, stop: {evaluations: 30000}}";

    [Fact]
    public void Constriction_has_clercs_factor()
    {
        var motion = Motion.Read(new Section(new MapNode(new Place("test"), []), "algorithm"), usualMaxSpeed: 1);

        Assert.Equal(0.729843788, motion.Inertia, tolerance: 1e-9);
        Assert.Equal(1.496179766, motion.Social, tolerance: 1e-9);
    }

    [Theory, InlineData("algorithm.motion=constriction"), InlineData("algorithm.inertia=0.6")]
    public async Task Either_motion_converges(string motion) =>
        Assert.InRange((await TestJobs.Run(Sphere, motion)).Best.Objectives["objective"], 0, 1e-9);

    [Fact]
    public async Task A_swarm_finds_a_front()
    {
        var result = await TestJobs.Run(
            "{problem: {builtin: zdt1}, algorithm: {name: pso, islands: 2}, reference: [1.1, 1.1], stop: {evaluations: 40000}}");

        Assert.InRange(result.Hypervolume.Value, 0.83, 0.88);
    }

    [Fact]
    public async Task The_destroyer_frees_a_swarm_that_has_come_to_rest()
    {
        // With no pull at all, only new particles can find anything.
        var still = await TestJobs.Run(Sphere, "algorithm={name: pso, inertia: 0, c1: 0, c2: 0, mutation: 0, patience: 1}");
        var first = await TestJobs.Run(Sphere, "stop.evaluations=40");

        Assert.InRange(still.Best.Objectives["objective"], 0, first.Best.Objectives["objective"] / 2);
    }

    [Theory]
    [InlineData("{builtin: rastrigin}", "pso")]
    [InlineData("{builtin: zdt1}", "pso")]
    [InlineData("{builtin: zdt1}", "nsga2")]
    [InlineData("{builtin: dtlz2}", "{name: nsga2, variation: adaptive}")]
    [InlineData("{transport: depots.json}", "pso")]
    public async Task A_steady_generation_allocates_nothing(string problem, string algorithm)
    {
        var job = TestJobs.Read($"{{problem: {problem}, algorithm: {algorithm}}}");
        var first = EpochLoop.Start(job.Spec).Plan()[0];
        var host = IslandHost.Create(job.Spec, first.Blueprint, new ScorerContext(0));
        async Task<long> BytesFor(Assignment assignment, int generations)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            await host.Run(assignment with { Order = new Order(0, generations, 1) }, pool: null, CancellationToken.None);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        await BytesFor(first, 1_000);
        var later = first with { Blueprint = null };
        var many = await BytesFor(later, 150);

        // Both end with the same report; the front's storage may still grow once.
        Assert.InRange(many - await BytesFor(later, 0), -4_000, job.Problem.Objectives.Length == 1 ? 0 : 100_000);
    }

    [Theory]
    [InlineData("algorithm.c1=1", "must add up to at least 4")]
    [InlineData("algorithm={name: pso, motion: constriction, inertia: 0.5}", "has no use with constriction")]
    [InlineData("algorithm.repair=proportional", "'repair' is not a known key")]
    public void A_bad_setting_is_refused(string setting, string message) =>
        Assert.Contains(message, TestJobs.Refusal(Sphere, setting));
}
