using System.Diagnostics;

namespace OptCluster.Bench.Speed;

/// <summary>Runs a job through the real <c>optcluster run</c>, with its silo and its checkpoints.</summary>
internal static class ConsoleRun
{
    /// <summary>Nothing watches the process meanwhile, since that would take time from a search that has every core.</summary>
    public static async Task<JobResult> Of(string job, int threads = 1, params (string Name, string Value)[] environment) =>
        (await Run(job, threads, environment, watchesMemory: false)).Result;

    /// <summary>Returns the result, the seconds from start to exit, and the most memory that the process held.</summary>
    public static Task<(JobResult Result, double Seconds, long PeakBytes)> Watched(string job, int threads = 1) =>
        Run(job, threads, [], watchesMemory: true);

    private static async Task<(JobResult Result, double Seconds, long PeakBytes)> Run(
        string job,
        int threads,
        (string Name, string Value)[] environment,
        bool watchesMemory)
    {
        var folder = Directory.CreateTempSubdirectory("optcluster-bench-").FullName;
        try
        {
            await File.WriteAllTextAsync(Path.Combine(folder, "job.yaml"), job);
            var console = Path.Combine(Folders.Repository, "src", "Client", "bin", "Release", "net10.0", "optcluster.dll");
            var start = new ProcessStartInfo("dotnet", [console, "run", "job.yaml", "--json", "--threads", $"{threads}"])
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            };
            foreach (var (name, value) in environment)
            {
                start.Environment[name] = value;
            }

            var clock = Stopwatch.StartNew();
            using var process = Process.Start(start) ?? throw new InvalidOperationException("The console did not start.");
            var output = process.StandardOutput.ReadToEndAsync();
            var errors = process.StandardError.ReadToEndAsync();
            var peak = watchesMemory ? await PeakMemory(process) : 0;
            await process.WaitForExitAsync();
            if (process.ExitCode != 0)
            {
                throw new InvalidOperationException($"The console ended with exit code {process.ExitCode}: {await errors}");
            }

            return (JobResult.FromJson(await output), clock.Elapsed.TotalSeconds, peak);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>The high-water mark can be read only while the process lives, so it is read until the exit.</summary>
    private static async Task<long> PeakMemory(Process process)
    {
        var exit = process.WaitForExitAsync();
        var peak = 0L;
        while (await Task.WhenAny(exit, Task.Delay(50)) != exit)
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It has just exited.
            }
        }

        return peak;
    }
}
