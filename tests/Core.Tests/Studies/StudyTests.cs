using OptCluster.Input;
using OptCluster.Running;
using OptCluster.Running.Studies;

namespace OptCluster.Tests.Studies;

public sealed class StudyTests
{
    private const string Sphere =
        "{seed: 40, problem: {builtin: sphere, dimensions: 3}, algorithm: de, stop: {target: 1e-3, generations: 60}}";

    [Fact]
    public async Task Cells_follow_the_sweeps_and_trial_k_is_the_job_with_seed_plus_k()
    {
        var (study, trials, result) = await Run(Sphere, 4, "algorithm=de,saga", "algorithm.islands=1,2,3");

        Assert.Equal(
            [
                """{"algorithm":"de","algorithm.islands":1}""",
                """{"algorithm":"de","algorithm.islands":2}""",
                """{"algorithm":"saga","algorithm.islands":3}""",
            ],
            new[] { 0, 1, 5 }.Select(cell => result.Cells[cell].Settings.ToJsonString()));
        Assert.Equal(
            (await TestJobs.Run(Sphere, "seed=43", "algorithm={name: saga, islands: 2}")).Fingerprint,
            trials[(4 * 4) + 3].Fingerprint);
        Assert.Equal((24, 15), (study.TrialCount, result.Comparisons.Length));
    }

    [Fact]
    public async Task First_passage_counts_the_successful_trials_only()
    {
        var (_, trials, result) = await Run(Sphere, 30, "stop.generations=38,5");
        long[] passages = [.. trials[..30].Select(trial => trial.FirstPassage).OfType<long>()];

        Assert.InRange(passages.Length, 1, 29);
        Assert.Equal(
            (passages.Length / 30.0, passages.Average()),
            (result.Cells[0].SuccessRate, result.Cells[0].FirstPassage.Mean));
        Assert.Equal((0, null), (result.Cells[1].SuccessRate, result.Cells[1].FirstPassage.Mean));
        Assert.True(result.Comparisons is [{ Superiority: 1, AdjustedP: < 1e-9 }]);
    }

    [Fact]
    public async Task A_maximum_keeps_its_sign_and_failed_trials_are_counted()
    {
        const string Job = "{problem: {variables: {x: {min: 1, max: 2}}, maximize: x}, algorithm: de, stop: {evaluations: 900}}";

        var (_, _, result) = await Run(Job, 3, "problem.maximize=-x - 4,sqrt(-x)");

        Assert.Equal((-5, null, 0), (result.Cells[0].Best.Mean, result.Cells[0].SuccessRate, result.Cells[0].FailedTrials));
        Assert.Equal((null, 3), (result.Cells[1].Best, result.Cells[1].FailedTrials));
    }

    [Fact]
    public async Task Fronts_are_measured_to_one_reference_and_compared_by_coverage()
    {
        var (_, _, result) =
            await Run("{seed: 1, problem: {builtin: zdt1, dimensions: 10}, algorithm: nsga2}", 3, "stop.evaluations=6000,400");

        Assert.Equal(result.Cells[0].Reference, result.Cells[1].Reference);
        Assert.True(result.Cells[0].Hypervolume.Min > result.Cells[1].Hypervolume.Max);
        Assert.True(result.Comparisons is [{ Covers: > 0.9, CoveredBy: < 0.05 }]);
    }

    [Fact]
    public async Task Infeasible_trials_lower_the_feasible_rate_and_stay_out_of_the_best_values()
    {
        const string OneGuess = """
            problem: {variables: {x: {min: 0, max: 1}}, minimize: x, constraints: [x^2 >= 0.25]}
            algorithm: de
            stop: {evaluations: 1}
            """;

        var (_, trials, result) = await Run(OneGuess, 20);
        double[] feasible = [.. trials.Select(trial => trial.Objective).Where(x => x >= 0.5)];

        Assert.InRange(feasible.Length, 1, 19);
        Assert.Equal((feasible.Length / 20.0, feasible.Min()), (result.Cells[0].FeasibleRate, result.Cells[0].Best.Min));
    }

    [Fact]
    public async Task The_jobs_own_reference_is_used_and_keeps_its_signs()
    {
        const string Tradeoff = """
            seed: 1
            problem: {variables: {x: {min: 1, max: 2}}, minimize: {cost: x^2}, maximize: {gain: x}}
            reference: {cost: 7, gain: 0.5}
            stop: {evaluations: 200}
            """;

        var (_, _, result) = await Run(Tradeoff, 1);

        Assert.Equal([7, 0.5], result.Cells[0].Reference);
        Assert.Equal((await TestJobs.Run(Tradeoff)).Hypervolume.Value, result.Cells[0].Hypervolume.Mean, 1e-12);
    }

    [Fact]
    public async Task The_smallest_p_value_is_multiplied_by_the_number_of_comparisons()
    {
        var (_, _, result) = await Run(Sphere, 6, "stop.generations=0,10,25");
        var clearest = result.Comparisons.MinBy(comparison => comparison.P);

        Assert.InRange(clearest.P, 1e-9, 0.1);
        Assert.Equal(3 * clearest.P, clearest.AdjustedP, 1e-15);
    }

    [Fact]
    public async Task Advice_predicts_what_its_vector_then_needs()
    {
        const string Job =
            "{seed: 1, problem: {builtin: schaffer, min: -20, max: 20}, " +
            "algorithm: {name: qpga, population: 20, topology: none}, stop: {target: 0.02, generations: 150}}";
        var (_, _, advised) = await Run(new StudyDesign(new JobSource("job.yaml", Job), 1_000, [], Advises: true));
        var advice = advised.Cells[0].Advice.Portfolios[0];

        var source = new JobSource("job.yaml", Job)
        {
            Seed = 5_000,
            Overrides = [.. advice.Lines.Select(line => $"algorithm.{line.Replace(": ", "=")}")],
        };
        var measured =
            (await Run(new StudyDesign(source, 1_000, [], Advises: false))).Trials.Average(trial => trial.FirstPassage ?? 151);

        // Three standard errors of the difference, and one generation for the rounding of shares.
        Assert.Equal(advice.Best.Mean, measured, 1 + (3 * Math.Sqrt(3 * advice.Best.Variance / 1_000)));
    }

    [Theory]
    [InlineData(0, false, "algorithm.islands=1", "--trials must be from 1")]
    [InlineData(150_000, false, "algorithm.islands=1,2", "from 1 to 100,000")]
    [InlineData(2, false, "algorithm.islands=1,0", "algorithm.islands must be")]
    [InlineData(2, false, "seed=1,2", "seed plus k")]
    [InlineData(2, false, "algorithm.islands=1,,2", "none of them empty")]
    [InlineData(2, true, "algorithm.islands=1", "--set algorithm=qpga")]
    public void A_bad_study_is_refused_before_any_trial(int trials, bool advises, string sweep, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() =>
            Study.Read(new StudyDesign(new JobSource("job.yaml", Sphere), trials, [Sweep.Parse(sweep)], advises))).Message);

    private static Task<(Study Study, Trial[] Trials, StudyResult Result)> Run(string job, int trials, params string[] sweeps) =>
        Run(new StudyDesign(
            new JobSource("job.yaml", job) { Seed = job.Contains("seed") ? null : 1 },
            trials,
            [.. sweeps.Select(Sweep.Parse)],
            Advises: false));

    private static async Task<(Study Study, Trial[] Trials, StudyResult Result)> Run(StudyDesign design)
    {
        var study = Study.Read(design);
        var trials = new Trial[study.TrialCount];
        using var pool = new ComputePool(2);
        await new TrialRunner(study, pool)
            .Run(Enumerable.Range(0, trials.Length), trial => trials[trial.Index] = trial, CancellationToken.None);
        return (study, trials, StudySummary.Of(study, trials, "test"));
    }
}
