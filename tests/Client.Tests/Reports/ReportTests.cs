using System.Globalization;
using OpenQA.Selenium;
using OpenQA.Selenium.Chrome;
using OpenQA.Selenium.Interactions;
using OptCluster.Grains;
using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Reports;
using OptCluster.Reports.Charts;
using OptCluster.Running.Studies;

namespace OptCluster.Tests.Reports;

public sealed class ReportTests(Browser browser) : IClassFixture<Browser>
{
    private const string Line =
        "{problem: {variables: {x: {min: -10, max: 10}}, minimize: x}, algorithm: de, stop: {evaluations: 50000}}";

    [Theory]
    [InlineData("spring.yaml", 1200, "Can it be trusted?")]
    [InlineData("spring.yaml", 340, "Convergence of each island")]
    [InlineData("fit.yaml", 340, "The data and the fitted model")]
    [InlineData("tour.yaml", 340, "The tour")]
    [InlineData("transport.yaml", 340, "Read off a point")]
    public async Task A_report_draws_its_charts_offline_and_fits_the_screen(string example, int width, string card)
    {
        var job = JobReader.Load(Repository.PathOf($"examples/{example}"), seed: 1, ["stop={evaluations: 5000}"]);

        var page = browser.Show(await Report(job), width);

        Assert.Contains(card, Texts(page, "h3"));
        AssertSound(page);
    }

    [Fact]
    public async Task A_point_of_the_front_can_be_read_off_by_slider_or_pointer()
    {
        var job = TestJobs.Read(
            "{problem: {builtin: zdt1, dimensions: 3}, algorithm: {name: nsga2, archive: 8}, stop: {evaluations: 3000}}");
        var front = (await TestJobs.Run(job)).Front;
        var page = browser.Show(await Report(job), 1200);
        double Shown() => double.Parse(
            page.FindElement(By.CssSelector("[data-panel]:not([hidden]) strong")).Text, CultureInfo.InvariantCulture);

        page.FindElement(By.Id("point")).SendKeys(Keys.End);
        Assert.Equal(front[^1].Objectives["f1"], Shown(), 1e-9);

        var place = (IReadOnlyList<object>)page.ExecuteScript("""
            const dot = document.querySelector('[data-point="2"]');
            dot.scrollIntoView({block: "center"});
            const box = dot.getBoundingClientRect();
            return [Math.round(box.x + box.width / 2), Math.round(box.y + box.height / 2)];
            """);
        new Actions(page).MoveToLocation((int)(long)place[0], (int)(long)place[1]).Perform();
        Assert.Equal(front[2].Objectives["f1"], Shown(), 1e-9);
        AssertSound(page);
    }

    [Fact]
    public async Task Users_text_stays_text()
    {
        const string Hostile = """</title></pre><b id="x">&amp;<script>document.title=1</script>""";
        var job = TestJobs.Read(
            $$$"""{name: '{{{Hostile}}}', problem: {variables: {c: {type: choice, values: ['{{{Hostile}}}']}}, """
            + "minimize: {'<i id=y>': 1}}, stop: {evaluations: 9}}");

        var page = browser.Show(await Report(job), 1200);

        Assert.Equal([Hostile], Texts(page, "h1"));
        Assert.Contains(Hostile, Texts(page, "td"));
        Assert.Empty(page.FindElements(By.CssSelector("#x, #y, main script")));
    }

    [Fact]
    public async Task Users_text_in_a_warning_stays_text()
    {
        const string Hostile = """</li><b id="x">&amp;<script>document.title=1</script>""";
        var read = TestJobs.Read(Line, "stop.evaluations=100");
        var job = new Job(read.Name, read.Spec, read.AlgorithmSettings)
        {
            Warnings = [new() { Code = "log", Message = Hostile }],
        };

        var page = browser.Show(await Report(job), 340);

        Assert.Contains($"log {Hostile}", Texts(page, "li"));
        Assert.Empty(page.FindElements(By.CssSelector("#x, main script")));
    }

    [Fact]
    public async Task Users_text_stays_inside_an_attribute()
    {
        const string Name = "a\" id=\"z";
        var job = TestJobs.Read(Line, $"problem.minimize={{'{Name}': x, b: -x}}", "algorithm=nsga2", "stop.evaluations=200");

        var page = browser.Show(await Report(job), 1200);

        Assert.Contains(Name, page.FindElement(By.CssSelector("#picture svg")).GetDomAttribute("aria-label"));
        Assert.Empty(page.FindElements(By.Id("z")));
    }

    [Fact]
    public async Task A_study_shows_its_distributions_and_its_mean_variance_curve()
    {
        var source = new JobSource(
            "job.yaml",
            "{seed: 1, problem: {builtin: schaffer, min: -20, max: 20}, algorithm: qpga, stop: {target: 0.02, generations: 50}}");
        var study = Study.Read(new StudyDesign(source, 20, [Sweep.Parse("algorithm.population=10,20")], Advises: true));
        var trials = await Task.WhenAll(
            Enumerable.Range(0, study.TrialCount).Select(index => study.Run(index, worker: null, CancellationToken.None)));

        var page = browser.Show(StudyReport.Of(study, trials, StudySummary.Of(study, trials, "study")), 340);

        HashSet<string> cards = ["Is the difference real?", "First passage in generations", "4 islands, algorithm.population=20"];
        Assert.Superset(cards, Texts(page, "h3").ToHashSet());
        AssertSound(page);
    }

    [Theory]
    [InlineData("1 variable at a bound")]
    [InlineData("1 variable at a bound", "problem.minimize=-x")]
    [InlineData("1 variable at a bound", "problem.variables.x={type: integer, min: 0, max: 2}")]
    [InlineData("No variable is at a bound", "problem.variables.x={type: integer, min: 0, max: 1}")]
    [InlineData("Settled")]
    [InlineData("Stopped improving, but unconfirmed", "algorithm={name: de, islands: 1}")]
    [InlineData("1 of 1 constraint binding", "problem.constraints=[x >= 5]")]
    [InlineData("No variable is at a bound", "problem.constraints=[x >= 5]")]
    [InlineData("Nothing feasible was found", "problem.constraints=[x >= 20]")]
    [InlineData("evaluations failed", "problem.minimize=sqrt(x)")]
    [InlineData("The job failed", "problem.minimize=sqrt(-1 - x^2)")]
    [InlineData("Reached the target", "stop.target=-9")]
    [InlineData("Still improving", "problem={builtin: rosenbrock, dimensions: 30}")]
    [InlineData("Too short to tell", "stop.evaluations=1")]
    public async Task A_report_says_whether_the_answer_can_be_trusted(string finding, params string[] changes) =>
        Assert.Contains(finding, await Report(TestJobs.Read(Line, changes)));

    [Fact]
    public async Task A_report_doubts_a_job_that_is_unfinished_or_was_run_by_two_versions()
    {
        var job = TestJobs.Read(Line, "stop.evaluations=100");
        var result = await TestJobs.Run(job) with { Status = JobStatus.Paused, Versions = ["1.0.0", "1.1.0"] };
        var summary = new JobSummary(job.Name, job.Name, "de", DateTimeOffset.UnixEpoch, result.Status);

        var report = JobReport.Of(job, new JobView(summary, result.ToJson(), []));

        Assert.Contains("The job is paused", report);
        Assert.Contains("Run by versions 1.0.0 and 1.1.0", report);
    }

    [Theory]
    [InlineData(0, 1, false, "0 0.2 0.4 0.6 0.8 1")]
    [InlineData(-3000, 9000, true, "−2,000 0 2,000 4,000 6,000 8,000")]
    [InlineData(1e-30, 1e10, true, "1e−30 1e−20 1e−10 1 1e10")]
    [InlineData(7, 7, false, "6.4 6.6 6.8 7 7.2 7.4 7.6")]
    [InlineData(-1.7e308, 1.7e308, false, "−1.5e308 −1e308 −5e307 0 5e307 1e308 1.5e308")]
    public void An_axis_has_round_ticks(double low, double high, bool mayBeLogarithmic, string labels) =>
        Assert.Equal(labels, string.Join(' ', new Axis("", [low, high], mayBeLogarithmic).Ticks().Select(tick => tick.Label)));

    private static async Task<string> Report(Job job) => JobReport.Of(job, await Views.OfRun(job));

    private static List<string> Texts(ChromeDriver page, string selector)
    {
        const string Script = "return [...document.querySelectorAll(arguments[0])].map(each => each.textContent)";
        return [.. ((IReadOnlyList<object>)page.ExecuteScript(Script, selector)).Cast<string>()];
    }

    /// <summary>
    /// The browser logs a path that it cannot draw, a script error, and anything that the page's policy kept it from loading.
    /// </summary>
    private static void AssertSound(ChromeDriver page)
    {
        Assert.Empty(page.Manage().Logs.GetLog(LogType.Browser));
        Assert.Equal(true, page.ExecuteScript("return document.documentElement.scrollWidth <= innerWidth"));
        const string ChartsAreDrawn = "const all = [...document.querySelectorAll('svg')]; "
            + "return all.length > 1 && all.every(each => each.clientWidth > 100 && each.querySelector('path'))";
        Assert.Equal(true, page.ExecuteScript(ChartsAreDrawn));
    }
}
