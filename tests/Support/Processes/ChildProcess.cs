using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace OptCluster.Tests.Support.Processes;

/// <summary>A process whose output is kept, and which does not outlive its owner.</summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly ConcurrentQueue<string?> output = [];
    private readonly ConcurrentQueue<string?> errors = [];
    private readonly Process process;

    public ChildProcess(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        process = new Process { StartInfo = start };
        process.OutputDataReceived += (_, line) => output.Enqueue(line.Data);
        process.ErrorDataReceived += (_, line) => errors.Enqueue(line.Data);
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        AppDomain.CurrentDomain.ProcessExit += KillOnExit;
    }

    public string Output => string.Join('\n', output);

    public string Errors => string.Join('\n', errors);

    public bool HasExited => process.HasExited;

    public async Task<int> Exit()
    {
        await Task.WhenAny(process.WaitForExitAsync(), Task.Delay(Wait.Limit));
        return HasExited ? process.ExitCode : throw new TimeoutException($"The process did not end.\n{Errors}");
    }

    /// <summary>Its standard output, once it has ended with exit code 0.</summary>
    public async Task<string> Success() =>
        await Exit() == 0
            ? Output
            : throw new InvalidOperationException($"The process ended with exit code {process.ExitCode}.\n{Errors}");

    /// <summary>Waits until its standard error matches.</summary>
    public async Task<Match> Says(string pattern)
    {
        await Wait.For($"'{pattern}'", () => Task.FromResult(Errors), said => HasExited || Regex.IsMatch(said, pattern));
        if (HasExited)
        {
            await Exit();
        }

        return Regex.Match(Errors, pattern) is { Success: true } match
            ? match
            : throw new InvalidOperationException($"The process ended without saying '{pattern}'.\n{Errors}");
    }

    /// <param name="name">A POSIX signal, such as TERM, STOP or CONT.</param>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", "kill -s $0 $1", name, process.Id.ToString(CultureInfo.InvariantCulture)]);
        kill.WaitForExit();
    }

    /// <summary>As <c>kill -9</c>: the process gets no chance to tidy up, and its children are left to themselves.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit(Wait.Limit);
    }

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= KillOnExit;
        process.Kill(entireProcessTree: true);
        process.WaitForExit(Wait.Limit);
        process.Dispose();
    }

    private void KillOnExit(object? sender, EventArgs exit) => process.Kill(entireProcessTree: true);
}
