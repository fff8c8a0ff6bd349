namespace OptCluster.Tests.Library;

public sealed class LibraryTests
{
    private const string Square =
        "{seed: 1, problem: {variables: {x: {min: -5, max: 5, size: 3}}}, algorithm: de, stop: {evaluations: 20000}}";

    [Fact]
    public async Task A_delegate_gives_the_answer_of_the_same_formula_on_any_number_of_threads()
    {
        var job = Job.Parse(Square, point => Math.Abs(point.Numbers("x")[0] - 1));
        var formula = await new Optimizer().RunAsync(Job.Parse(Square.Replace("}}},", "}}, minimize: 'abs(x[0] - 1)'},")));

        Assert.Equal(1, formula.Best.Numbers("x")[0], 1e-4);
        Assert.Equal(formula.Fingerprint, (await new Optimizer { Threads = 1 }.RunAsync(job)).Fingerprint);
        Assert.Equal(formula.Fingerprint, (await new Optimizer { Threads = 3 }.RunAsync(job)).Fingerprint);
        Assert.NotEqual(formula.Fingerprint, (await new Optimizer().RunAsync(job.WithSeed(2))).Fingerprint);
    }

    [Fact]
    public async Task The_jobs_tolerance_holds_for_an_equality_on_an_output()
    {
        const string Text = """
            problem: {variables: {x: {min: 0, max: 1}}, constraints: [value == 1], tolerance: 0.5}
            stop: {evaluations: 1}
            """;

        Assert.Equal(0, (await new Optimizer().RunAsync(Job.Parse(Text, _ => 1.25))).Best.Violation);
        Assert.Equal(0.5, (await new Optimizer().RunAsync(Job.Parse(Text, _ => 2))).Best.Violation);
    }

    [Fact]
    public async Task Every_kind_of_value_is_read_by_its_type_going_in_and_coming_out()
    {
        const string Mixed = """
            seed: 1
            problem:
              variables:
                n: {type: integer, min: 1, max: 9}
                steel: {type: choice, values: [a, b]}
                order: {type: permutation, size: 3}
              maximize: {profit: gain}
              constraints: [load <= 4]
            stop: {evaluations: 2000}
            """;
        var job = Job.Parse(Mixed, ["gain", "load"], point =>
        {
            var order = point.WholeNumbers("order");
            point.Report("gain", point.WholeNumber("n") + (point.Text("steel") == "b" ? 10 : 0) + order[0] - order[2]);
            point.Report("load", point.Number("n"));
        });
        var best = (await new Optimizer().RunAsync(job)).Best;

        Assert.Equal((4, "b", 16, 4), (best.WholeNumber("n"), best.Text("steel"), best.Number("profit"), best.Number("load")));
        Assert.Equal([2, 1, 0], best.WholeNumbers("order"));
        Assert.Contains("n, steel, order", Assert.Throws<ArgumentException>(() => best.Number("m")).Message);
        Assert.Throws<ArgumentException>(() => best.Number("steel"));
    }

    [Fact]
    public async Task A_delegate_that_always_throws_fails_the_job_with_its_message()
    {
        var result = await new Optimizer().RunAsync(Job.Parse(Square.Replace("20000", "5"), point => point.Number("y")));

        Assert.Equal(JobStatus.Failed, result.Status);
        Assert.Contains("threw ArgumentException: 'y' is not one of the job's variables: x.", result.Error);
    }

    [Fact]
    public async Task Progress_is_reported_and_a_run_can_be_cancelled()
    {
        using var cancellation = new CancellationTokenSource();
        var reported = new TaskCompletionSource<JobResult>(TaskCreationOptions.RunContinuationsAsynchronously);
        var optimizer = new Optimizer { Progress = new Progress<JobResult>(result => reported.TrySetResult(result)) };
        var endless =
            optimizer.RunAsync(Job.Parse(Square.Replace("20000", "1e12"), point => point.Numbers("x")[0]), cancellation.Token);

        Assert.Equal(JobStatus.Running, (await reported.Task).Status);
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => endless);
    }
}
