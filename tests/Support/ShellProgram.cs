using System.Diagnostics;
using System.Globalization;

namespace OptCluster.Tests.Support;

/// <summary>
/// A job around a shell script that minimises its one variable. The script has <c>next</c>, which reads a point into
/// <c>$x</c> and notes the call, and <c>$notes</c>, a folder that outlasts the run. It lists the processes that must not
/// outlast it in <c>$notes/children</c>.
/// </summary>
internal sealed class ShellProgram : IDisposable
{
    /// <summary>
    /// Starts a child, one in a session of its own whose parent is gone, and one with no environment, and waits for ever.
    /// </summary>
    public const string Hang =
        "{ sleep 600 & a=$!; b=$(setsid sleep 600 >/dev/null 2>&1 & echo $!); env -i sleep 600 & "
        + """echo $$ $a $b $! >>"$notes/children"; wait; }""";

    public ShellProgram(string script, string program = "", string variable = "{min: 0, max: 1}", int evaluations = 20)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The test's program needs a POSIX shell, setsid and /proc.");
        Folder.Write("model.sh", $$"""
            notes='{{Folder.Root}}'
            next() { read -r line || return 1; x=${line#*:}; x=${x%?}; printf '%s\n' "$line" >>"$notes/calls"; }
            {{script}}

            """);
        JobFile = Folder.Write("job.yaml", $$"""
            seed: 1
            problem:
              variables: {x: {{variable}}}
              program: {command: [sh, model.sh], {{program}}}
            algorithm: {name: de, islands: 2, population: 5}
            stop: {evaluations: {{evaluations}}}
            """);
    }

    public TemporaryFolder Folder { get; } = new();

    public string JobFile { get; }

    /// <summary>The input of each call so far.</summary>
    public string[] Calls => Notes("calls");

    public int[] Children =>
        [.. Notes("children").SelectMany(line => line.Split(' ')).Select(id => int.Parse(id, CultureInfo.InvariantCulture))];

    public bool HasLiveChildren => Children.Any(IsAlive);

    public string[] Notes(string name) => File.Exists(Folder.PathOf(name)) ? File.ReadAllLines(Folder.PathOf(name)) : [];

    public Job Load(params string[] overrides) => Job.Load(JobFile, overrides);

    public Task<JobResult> Run(int slots = 2, params string[] overrides) =>
        new Optimizer { Threads = 1, Slots = slots }.RunAsync(Load(overrides));

    public async Task ChildrenDie()
    {
        Assert.NotEmpty(Children);
        for (var waiting = Stopwatch.StartNew(); HasLiveChildren; await Task.Delay(20))
        {
            Assert.True(waiting.Elapsed.TotalMinutes < 2, $"Still alive: {string.Join(' ', Children.Where(IsAlive))}");
        }
    }

    public void Dispose() => Folder.Dispose();

    private static bool IsAlive(int process) =>
        OptCluster.Programs.Processes.ProcessTree.ReadOrEmpty($"/proc/{process}/stat") is { Length: > 0 } stat
        && !stat.Contains(") Z ");
}
