using Microsoft.Data.Sqlite;
using Npgsql;
using OptCluster.Grains;
using OptCluster.Silo.Storage;
using OptCluster.Tests.Hosting;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Programs;

/// <summary>
/// Real processes. The program hangs from a certain call until it is told to go on, so that what is in flight at the fault
/// is known.
/// </summary>
[Collection(PostgresFixture.Name)]
public sealed class ProgramFaultTests(PostgresFixture postgres)
{
    private const int Evaluations = 150;

    private const string Script = $$"""
        next; echo "$PWD" >>"$notes/folders"; env | grep -E '^(OTEL|OPTCLUSTER_(DB|PORT))' >>"$notes/secrets"
        [ -e "$notes/go" ] || [ $(wc -l <"$notes/calls") -le 30 ] || {{ShellProgram.Hang}}
        echo $x
        """;

    [Theory]
    [InlineData("KILL", "true")]
    [InlineData("INT", "false")]
    public async Task A_local_run_that_is_killed_or_interrupted_leaves_no_process_and_pays_again_only_for_what_was_in_flight(
        string signal, string cache)
    {
        using var program = new ShellProgram(Script, $"cache: {cache}", evaluations: Evaluations);
        var folder = program.Folder.PathOf("run");
        using var run = ConsoleProcess.Start(["run", program.JobFile, "--out", folder, "--slots", "2"]);
        await Wait.Until("both slots to hang", () => program.Notes("children").Length == 2);
        await Wait.Until("the journal to catch up", () => CallsJournalled(folder) == program.Calls.Length - 2);
        run.Signal(signal);
        await run.Exit();
        await program.ChildrenDie();
        await Wait.Until("the working folders to go", () => !program.Notes("folders").Any(Directory.Exists));

        program.Folder.Write("go", "");
        var resumed = JobResult.FromJson(await ConsoleProcess.Run("resume", folder, "--json"));

        await AssertUndisturbed(program, resumed, folder, mostRepeated: 2);
    }

    [Fact]
    public async Task A_cluster_runs_code_only_where_allowed_and_pays_again_only_for_what_a_killed_silo_had_in_flight()
    {
        using var program = new ShellProgram(Script, evaluations: Evaluations);
        await using var cluster = await postgres.NewCluster();
        await cluster.AddSilo("--slots", "9");
        var jobs = await cluster.Connect();
        var refusal = await Assert.ThrowsAsync<JobException>(() => jobs.Submit("refused", program.Load().Source));
        Assert.Contains("--allow-code", refusal.Message);

        var doomed = await cluster.AddSilo("--allow-code", "--slots", "2");
        await jobs.Submit("job", program.Load().Source);
        await Wait.Until("both slots to hang", () => program.Notes("children").Length == 2);
        await Wait.Until("the journal to catch up", async () =>
            (await jobs.Journal("job", null, Evaluations)).Count(entry => !entry.IsRepeat) == program.Calls.Length - 2);
        doomed.Process.Kill();
        await program.ChildrenDie();
        Assert.Equal(2, program.Notes("folders").Distinct().Count());

        program.Folder.Write("go", "");
        await cluster.AddSilo("--allow-code", "--slots", "3");
        await jobs.WaitForEnd("job").WaitAsync(Wait.Limit);
        var result = JobResult.FromJson(await cluster.Run("result", "job", "--json", "--out", program.Folder.PathOf("out")));
        await Wait.Until("the working folders to go", () => !program.Notes("folders").Any(Directory.Exists));
        Assert.Empty(program.Notes("secrets"));
        await AssertUndisturbed(program, result, program.Folder.PathOf("out"), mostRepeated: 2);

        await jobs.Delete("job");
        var address = DatabaseAddress.Parse(cluster.Variables["OPTCLUSTER_DB"]);
        await using var database = NpgsqlDataSource.Create(address.ConnectionString);
        await using var count = database.CreateCommand("SELECT count(*) FROM journal");
        Assert.Equal(0L, await count.ExecuteScalarAsync());
    }

    [Fact]
    public async Task The_export_has_every_point_and_keeps_text_from_becoming_a_formula()
    {
        using var program = new ShellProgram(
            "next; [ $x = '\"b\"' ] && echo 2.5 || { echo 'no, \"never\"' >&2; exit 1; }",
            variable: "{type: choice, values: ['=1+1', b]}",
            evaluations: 12);
        await ConsoleProcess.Run("run", program.JobFile, "--out", program.Folder.PathOf("run"));
        var rows = program.Notes("run/evaluations.csv");

        Assert.Equal("island,sequence,x,value,objective,feasible,seconds,cached,error", rows[0]);
        Assert.All(rows[1..], row => Assert.Matches(
            @"^\d,\d,(b,2.5,2.5,true,[^,]+,\w+,|"
            + """'=1\+1,,,false,[^,]+,\w+,"the program exited with code 1 \(its log: no, ""never""\)")$""",
            row));
        Assert.Equal((13, 2), (rows.Length, rows.Count(row => row.Split(',')[7] == "false")));
    }

    private static async Task AssertUndisturbed(ShellProgram program, JobResult result, string folder, int mostRepeated)
    {
        var calls = program.Calls.Length;
        var undisturbed = await program.Run();

        Assert.Equal((undisturbed.Fingerprint, 0), (result.Fingerprint, result.FailedEvaluations));
        Assert.InRange(calls - (program.Calls.Length - calls), 0, mostRepeated);
        Assert.Equal(Evaluations + 1, File.ReadLines(Path.Combine(folder, "evaluations.csv")).Count());
    }

    private static long CallsJournalled(string folder)
    {
        using var connection = new SqliteConnection($"Data Source={Path.Combine(folder, "state.db")};Pooling=False");
        connection.Open();
        using var count = new SqliteCommand("SELECT count(*) FROM journal WHERE kind <> 1", connection);
        return (long)count.ExecuteScalar();
    }
}
