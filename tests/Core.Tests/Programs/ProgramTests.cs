using System.Collections;
using System.Globalization;
using OptCluster.Programs.Processes;
using OptCluster.Running;

namespace OptCluster.Tests.Programs;

public sealed class ProgramTests
{
    private const string Stream = "mode: stream";

    [Fact]
    public async Task The_mode_the_slots_and_reloads_leave_the_answer_alone()
    {
        using var program = new ShellProgram("while next; do echo working >&2; echo \"$x\"; done", evaluations: 83);
        var once = await program.Run(slots: 1);
        var reloaded = new InProcessRun(program.Load("problem.program.mode=stream"));
        while (await reloaded.Advance())
        {
            reloaded.Reload();
        }

        Assert.Equal((83, 0), (once.Evaluations, once.FailedEvaluations));
        Assert.Equal(once.Best.Number("x"), once.Best.Number("value"));
        Assert.Equal(once.Fingerprint, (await program.Run(slots: 7, "problem.program.mode=stream")).Fingerprint);
        Assert.Equal(once.Fingerprint, (await reloaded.Finish()).Fingerprint);
    }

    [Theory]
    [InlineData("next; echo 1; echo 'no licence' >&2; exit 3", "once", "exited with code 3 (its log: no licence)")]
    [InlineData("next; kill -s KILL $$", "stream", "killed by signal 9")]
    [InlineData("next; printf '7\\0'", "once", "seems to print UTF-16, where UTF-8 is required (its log: 7 )")]
    [InlineData("next; echo 0,5", "once", "printed no answer, which is a line holding a JSON object or a number (its log: 0,5)")]
    public async Task A_program_that_always_fails_ends_the_job_early_with_the_first_error_and_its_input(
        string script,
        string mode,
        string error)
    {
        using var program = new ShellProgram(script, $"mode: {mode}", evaluations: 100_000);
        var result = await program.Run();

        Assert.Equal(JobStatus.Failed, result.Status);
        Assert.InRange(result.Evaluations, 100, 120);
        Assert.Contains($"{error}, for the input {{\"x\":0.", result.Error);
    }

    [Fact]
    public async Task A_program_is_never_called_outside_the_bounds()
    {
        using var program = new ShellProgram("while next; do echo \"$x\"; done", Stream, evaluations: 600);
        var result = await program.Run();

        Assert.InRange(result.Best.Number("x"), 0, 0.1);
        Assert.All(program.Calls, call => Assert.InRange(double.Parse(call[5..^1], CultureInfo.InvariantCulture), 0, 1));
    }

    [Fact]
    public async Task Choices_are_passed_on_verbatim_as_input_and_as_arguments()
    {
        using var program = new ShellProgram(
            "next; echo \"$1 $2\" >>\"$notes/arguments\"; echo 1",
            variable: "{type: choice, values: [al_7075, no, \"1.10\", 'a; b']}");
        await program.Run(2, "problem.program.command=[sh, model.sh, '--as={x}', '${x}{y}']", "stop.evaluations=100");

        Assert.Equal(
            ["{\"x\":\"1.10\"}", "{\"x\":\"a; b\"}", "{\"x\":\"al_7075\"}", "{\"x\":\"no\"}"],
            program.Calls.Order(StringComparer.Ordinal));
        Assert.Equal(
            ["--as=1.10 ${x}{y}", "--as=a; b ${x}{y}", "--as=al_7075 ${x}{y}", "--as=no ${x}{y}"],
            program.Notes("arguments").Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData(true, 4)]
    [InlineData(false, 1_000)]
    public async Task Two_choices_of_two_values_cost_four_calls_unless_the_program_is_noisy(bool cache, int calls)
    {
        using var program = new ShellProgram(
            "while next; do echo 1; done", $"{Stream}, cache: {cache}", "{type: choice, values: [a, b]}", evaluations: 1_000);
        var result = await program.Run(4, "problem.variables.y={type: choice, values: [c, d]}");

        Assert.Equal((JobStatus.Completed, 1_000, calls), (result.Status, result.Evaluations, program.Calls.Length));
    }

    [Theory]
    [InlineData("once")]
    [InlineData("stream")]
    public async Task A_program_that_hangs_is_killed_with_its_children_and_the_job_goes_on(string mode)
    {
        using var program = new ShellProgram(
            $"while next; do [ $x = 3 ] && {ShellProgram.Hang}; echo $x; done",
            $"mode: {mode}, timeout: 2s",
            "{type: integer, min: 1, max: 3}");
        var run = new InProcessRun(program.Load("problem.start={x: 3}", "stop.evaluations=200"));
        await run.Advance();
        await program.ChildrenDie();
        var result = await run.Finish();

        Assert.Equal((200, 1), (result.Evaluations, result.Best.WholeNumber("x")));
        Assert.StartsWith("the program timed out after 2 s", result.FirstFailure);
    }

    [Fact]
    public async Task A_time_limit_stops_evaluations_that_would_outlast_it()
    {
        using var program = new ShellProgram(ShellProgram.Hang);
        var result = await program.Run(2, "stop.time=2s");

        Assert.Equal(("time", 0), (result.StopReason, result.Evaluations));
        Assert.Contains("The time limit came before any evaluation had finished", result.Error);
        await program.ChildrenDie();
    }

    [Fact]
    public async Task What_a_program_leaves_running_does_not_hold_it_up_or_outlive_the_job()
    {
        using var program = new ShellProgram(
            "next; sleep 600 & a=$!; setsid sleep 600 & echo $a $! >>\"$notes/children\"; echo $x", evaluations: 4);

        Assert.Equal(0, (await program.Run()).FailedEvaluations);
        await program.ChildrenDie();
    }

    [Fact]
    public async Task Eight_programs_that_write_one_file_never_collide_and_their_folders_go()
    {
        using var program = new ShellProgram(
            """
            next; echo $x >out.txt; echo "$PWD $OPTCLUSTER_EVALUATION" >>"$notes/places"
            until [ $(wc -l <"$notes/places") -ge 8 ]; do sleep 0.05; done
            [ $(cat out.txt) = $x ] && cat out.txt
            """,
            evaluations: 10);
        var result = await program.Run(slots: 8);
        var places = program.Notes("places").Select(line => line.Split(' ')).ToList();

        Assert.Equal(0, result.FailedEvaluations);
        Assert.Equal((8, 10), (places.DistinctBy(place => place[0]).Count(), places.DistinctBy(place => place[1]).Count()));
        Assert.DoesNotContain(places, place => Directory.Exists(Path.GetDirectoryName(place[0])));
    }

    [Fact]
    public async Task A_slow_evaluation_holds_only_its_slot_and_its_island()
    {
        // The first call answers only after its island's other four, and all 30 of the other island's epoch, have been made.
        using var program = new ShellProgram(
            "while next; do mkdir \"$notes/first\" 2>/dev/null && " +
            "until [ $(wc -l <\"$notes/calls\") -ge 35 ]; do sleep 0.05; done; echo $x; done",
            $"{Stream}, cache: false, timeout: 2m",
            evaluations: 200);

        Assert.Equal(0, (await program.Run(slots: 2)).FailedEvaluations);
    }

    [Fact]
    public async Task A_dead_stream_process_is_restarted_and_only_its_own_evaluation_fails()
    {
        using var program = new ShellProgram(
            "for turn in 1 2 3; do next; [ $x = 3 ] && exit 1; echo $x; done",
            $"{Stream}, cache: false",
            "{type: integer, min: 1, max: 3}");
        var result = await program.Run(2, "problem.start={x: 3}", "stop.evaluations=60");

        Assert.Equal(
            (60, program.Calls.Count(call => call == "{\"x\":3}")),
            (program.Calls.Length, (int)result.FailedEvaluations));
    }

    [Fact]
    public async Task A_program_need_not_read_its_input_however_long_that_is()
    {
        using var program =
            new ShellProgram("yes log | head -n 50000; echo 7", variable: "{min: 0, max: 1, size: 20000}", evaluations: 2);

        Assert.Equal(7, (await program.Run()).Best.Number("objective"));
    }

    [Theory]
    [InlineData("held=; while next; do held=\"$held$x\n\"; done; printf %s \"$held\"", "flush each answer")]
    [InlineData("while next; do printf '1\\n2\\n'; done", "more than one answer")]
    public async Task A_stream_program_that_breaks_the_protocol_is_told_so_at_once(string script, string advice)
    {
        using var program = new ShellProgram(script, $"{Stream}, timeout: 1m", evaluations: 2);

        Assert.Contains(advice, (await Assert.ThrowsAsync<InputException>(() => program.Run())).Message);
    }

    [Theory]
    [InlineData("no-such-simulator", "", false, "'no-such-simulator' was not found on PATH")]
    [InlineData("./tool", "#!/bin/sh\necho 1\n", false, "chmod +x")]
    [InlineData("./tool", "echo 1\n", true, "must start with a #! line")]
    [InlineData("./tool", "#!/bin/sh\r\necho 1\r\n", true, "CRLF")]
    public async Task A_program_that_cannot_start_is_explained_at_once(
        string command,
        string tool,
        bool isExecutable,
        string advice)
    {
        using var program = new ShellProgram("");
        WriteTool(program, "tool", tool, isExecutable);

        Assert.Contains(
            advice,
            (await Assert.ThrowsAsync<InputException>(() => program.Run(2, $"problem.program.command=[{command}]"))).Message);
    }

    [Fact]
    public async Task Folders_run_bits_and_files_that_the_command_names_are_shipped()
    {
        using var program = new ShellProgram("", "files: [mesh/]", evaluations: 2);
        WriteTool(
            program,
            "bin/tool",
            "#!/bin/sh\n[ ! -e job.yaml ] && echo $(cat mesh/deep/a ${1#*=}) | tr -d ' '\n",
            isExecutable: true);
        program.Folder.Write("mesh/deep/a", "4");
        program.Folder.Write("b.ini", "2");

        Assert.Equal(42, (await program.Run(2, "problem.program.command=[bin/tool, --with=b.ini]")).Best.Number("value"));
    }

    [Fact]
    public void Children_inherit_no_settings_of_the_database_certificates_or_telemetry()
    {
        string[] names =
        [
            "PATH", "PGPLOT_DIR", "OPTCLUSTER_DB", "optcluster_certs", "OTEL_EXPORTER_OTLP_HEADERS", "PGPASSWORD",
            "POSTGRES_PASSWORD",
        ];
        var inherited = ChildEnvironment.For("/folder", "mark", new Hashtable(names.ToDictionary(name => name, _ => "value")));

        Assert.Equal(["OPTCLUSTER_SLOT", "PATH", "PGPLOT_DIR", "PWD"], inherited.Keys.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void The_child_that_Windows_uses_relays_input_output_and_the_exit_code()
    {
        using var program = new ShellProgram("next; echo $x; echo sorry >&2; exit 5");
        var launch = new Launch("/bin/sh", ["model.sh"], program.Folder.Root, new Dictionary<string, string>(), "mark");
        using var conversation =
            new OptCluster.Programs.Protocol.Conversation(new WindowsChild(launch), OptCluster.Programs.OutputLayout.Default);
        conversation.Child.Send("{\"x\":8}\n"u8.ToArray());
        conversation.Child.EndInput();
        while (!conversation.HasEnded)
        {
            conversation.Listen();
        }

        Assert.Equal([8.0], conversation.Transcript.LastAnswer.Outputs);
        Assert.Equal("the program exited with code 5 (its log: sorry)", conversation.FailByExit(CancellationToken.None).Error);
    }

    private static void WriteTool(ShellProgram program, string name, string text, bool isExecutable)
    {
        var path = program.Folder.Write(name, text);
        if (isExecutable && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, File.GetUnixFileMode(path) | UnixFileMode.UserExecute);
        }
    }
}
