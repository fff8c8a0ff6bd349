using Microsoft.Extensions.DependencyInjection;
using OptCluster.Grains;
using OptCluster.Grains.Coordinator;
using OptCluster.Grains.Islands;
using OptCluster.Grains.Storage;
using OptCluster.Jobs;
using OptCluster.Model;
using OptCluster.Search;
using OptCluster.Silo;
using Orleans.Storage;

namespace OptCluster.Tests.Releases;

/// <summary>No search is run here, so these checks still hold for a release that changes how an algorithm searches.</summary>
public sealed class ReleasedIslandTests
{
    /// <summary>The members of these kinds are only the latest generation's trials, which are not stored.</summary>
    private static readonly string[] KindsWithoutStoredMembers = ["cmaes", "coordinate", "exhaustive", "sqp", "surrogate"];

    public static TheoryData<string> Versions => Release.Stored;

    [Theory, MemberData(nameof(Versions))]
    public async Task Every_stored_island_comes_back_with_its_points_and_their_scores(string version)
    {
        using var folder = new TemporaryFolder();
        await new Release(version).Unpack("algorithms", folder.Root);
        await using var silo = await EmbeddedSilo.Start(folder.Root, threads: 1, slots: 1, CancellationToken.None);

        var islands = await ReadIslands(silo);

        Assert.NotEmpty(islands);
        await Assert.AllAsync(islands, async island =>
        {
            AssertSavingLosesNothing(island);
            await AssertAgreesWithProblemAndLedger(island);
        });
    }

    private static async Task<List<StoredIsland>> ReadIslands(EmbeddedSilo silo)
    {
        var jobs = new JobClient(silo.Client);
        List<StoredIsland> islands = [];
        foreach (var summary in await jobs.Jobs())
        {
            var spec = JobReader.Read(await jobs.Source(summary.Id)).Spec;
            var checkpoint = (await Read<JobRecord>(silo, "job", silo.Client.Job(summary.Id))).Checkpoint;
            var ledger = StateSerializer.Load<Ledger>(checkpoint.Ledger);
            var active = ledger.Islands.Index().Where(each => each.Item is { IsRetired: false, LastEpoch: > 0 });
            foreach (var (index, record) in active)
            {
                var snapshots = await Read<IslandSnapshots>(silo, "island", silo.Client.Island(summary.Id, index));
                var committed = snapshots.Find(checkpoint.Islands[index].Stamp);
                islands.Add(new StoredIsland(summary.Id, index, spec, record, committed.State));
            }
        }

        return islands;
    }

    private static async Task<T> Read<T>(EmbeddedSilo silo, string stateName, IGrain grain)
        where T : class
    {
        var row = new GrainState<Stored<T>>(new());
        await silo.Services.GetRequiredService<IGrainStorage>().ReadStateAsync(stateName, grain.GetGrainId(), row);
        return row.State.Value;
    }

    /// <summary>A later release may save more than it read, so the stored bytes themselves need not come back.</summary>
    private static void AssertSavingLosesNothing(StoredIsland island)
    {
        var read = StateSerializer.Load<IslandState>(island.Bytes);
        var saved = StateSerializer.Load<IslandState>(island.RestoreAndSave());
        saved.States.RemoveRange(read.States.Count, saved.States.Count - read.States.Count);

        Assert.Equal(StateSerializer.Save(read), StateSerializer.Save(saved));
        Assert.InRange(StateSerializer.Save(saved).Length, island.Bytes.Length, int.MaxValue);
    }

    private static async Task AssertAgreesWithProblemAndLedger(StoredIsland island)
    {
        var problem = island.Spec.Problem;
        var state = StateSerializer.Load<IslandState>(island.RestoreAndSave());
        var members = state.Blueprint.Build(new AlgorithmContext(problem, state.Random, state.States)).Members;
        var best = island.Spec.Algorithm.KeepBest(problem, state.Best);

        // A surrogate island keeps its scored points in its first state. Its other states hold predictions.
        var scoredByProblem = island.Record.Kind == "surrogate" ? state.States[..1] : state.States;
        Population[] populations = [state.Best, members, .. scoredByProblem.SelectMany(PopulationsIn)];
        await Assert.AllAsync(populations, points => AssertScores(problem, points));
        Assert.Equal((island.Record.Kind, island.Record.Parts), (state.Blueprint.Kind, state.Parts));
        if (!KindsWithoutStoredMembers.Contains(island.Record.Kind))
        {
            Assert.Equal(island.Record.Diversity, Spread.Of(members, problem.Space), 1e-12);
        }

        if (best.HasAbsoluteStanding)
        {
            Assert.Equal(island.Record.Standing, best.Standing);
        }
    }

    private static IEnumerable<Population> PopulationsIn(AlgorithmState state) =>
        state.GetType().GetProperties().Select(property => property.GetValue(state)).OfType<Population>();

    /// <summary>Scores the points afresh. A last digit may differ, since a score may have been summed in parts.</summary>
    private static async Task AssertScores(Problem problem, Population stored)
    {
        // An island that works on a part of the problem holds parts of points.
        if (stored.Dimensions != problem.Space.Dimensions)
        {
            return;
        }

        var fresh = stored.Clone();
        var evaluator = new BudgetedEvaluator(problem, problem.CreateScorer(new(0)), new BestPoint(problem.NewPopulation(0)));
        evaluator.BeginOrder(fresh.Count, partsSoFar: 0, CancellationToken.None, CancellationToken.None);
        await evaluator.Evaluate(fresh, 0, fresh.Count);

        // A member that the budget did not cover is stored as failed.
        var width = stored.Layout.Width;
        foreach (var at in Enumerable.Range(0, stored.Count * width).Where(at => !stored.ScoreOf(at / width).IsFailed))
        {
            Assert.Equal(stored.Scores[at], fresh.Scores[at], 1e-12 * Math.Max(1, Math.Abs(stored.Scores[at])));
        }
    }

    private sealed record StoredIsland(string Job, int Index, SearchSpec Spec, IslandRecord Record, byte[] Bytes)
    {
        public byte[] RestoreAndSave() => IslandHost.Restore(Spec, Bytes, new ScorerContext(Index)).Save();

        public override string ToString() => $"{Job}, island {Index} ({Record.Kind})";
    }
}
