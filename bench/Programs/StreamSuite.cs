using System.Diagnostics;
using System.Globalization;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Bench.Programs;

/// <summary>
/// What stream mode adds to an evaluation in <c>optcluster run</c>: the pipes, the grains, the cache and the journal on disk.
/// </summary>
internal static class StreamSuite
{
    private const int DefaultEvaluations = 500_000;
    private const int Dimensions = 10;

    // A checksum has no optimum to converge on, so the points stay distinct and the cache saves next to nothing.
    private const string Script = """
        import os, sys, zlib
        for line in sys.stdin.buffer:
            os.write(1, b"%d\n" % zlib.crc32(line))
        """;

    public static async Task Run(string[] arguments)
    {
        var evaluations = arguments is [var count] ? int.Parse(count, CultureInfo.InvariantCulture) : DefaultEvaluations;
        var folder = Folders.Artifacts("stream");
        await File.WriteAllTextAsync(Path.Combine(folder, "checksum.py"), Script + "\n");
        await File.WriteAllTextAsync(Path.Combine(folder, "job.yaml"), $$"""
            seed: 1
            problem:
              variables: {x: {min: 0, max: 1, size: {{Dimensions}}} }
              program: {command: [python3, checksum.py], mode: stream}
            algorithm: de
            stop: {evaluations: {{evaluations}}}
            """);

        var alone = await SecondsAlone(folder, evaluations);
        var (result, calls) = await Optimise(folder);
        var addedMicroseconds = (result.Seconds - alone) * 1e6 / evaluations;
        Table.Begin(
            "Stream mode on one slot",
            ["evaluations", "calls", "seconds", "seconds of the program alone", "µs added to each"]);
        Table.Row($"{result.Evaluations:N0}", $"{calls:N0}", $"{result.Seconds:F1}", $"{alone:F1}", $"{addedMicroseconds:F0}");
    }

    private static async Task<(JobResult Result, int Calls)> Optimise(string folder)
    {
        var run = Path.Combine(folder, $"run-{Guid.NewGuid():N}");
        var json = await ConsoleProcess.Run("run", Path.Combine(folder, "job.yaml"), "--slots", "1", "--json", "--out", run);
        var result = JobResult.FromJson(json);

        // The last two columns are "cached" and "error".
        var calls = File.ReadLines(Path.Combine(run, "evaluations.csv"))
            .Count(row => row.EndsWith(",false,", StringComparison.Ordinal));
        Directory.Delete(run, recursive: true);
        return (result, calls);
    }

    /// <summary>The same program on as many lines, with nothing to wait for.</summary>
    private static async Task<double> SecondsAlone(string folder, int lines)
    {
        var line = $"{{\"x\":[{string.Join(',', Enumerable.Repeat(1.0 / 3, Dimensions))}]}}";
        var clock = Stopwatch.StartNew();
        string[] arguments = ["-c", "yes \"$0\" 2>/dev/null | head -n $1 | python3 checksum.py >/dev/null", line, $"{lines}"];
        using var program = new ChildProcess(new ProcessStartInfo("sh", arguments) { WorkingDirectory = folder });
        await program.Success();
        return clock.Elapsed.TotalSeconds;
    }
}
