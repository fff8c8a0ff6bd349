using System.Runtime.InteropServices;

namespace OptCluster.Programs.Processes;

/// <summary>
/// Detects, on Linux, that a program will never answer: its main thread is blocked reading its input, and every other thread
/// in its tree waits without a time limit for a child or a lock. A program looks like this if it has not flushed its answer.
/// </summary>
internal static class InputWait
{
    private const int SettlingMilliseconds = 50;

    private static readonly SystemCalls? Calls = RuntimeInformation.ProcessArchitecture switch
    {
        _ when !OperatingSystem.IsLinux() => null,
        Architecture.X64 => new(Read: "0", Wait: "61", WaitId: "247", Futex: "202"),
        Architecture.Arm64 => new(Read: "63", Wait: "260", WaitId: "95", Futex: "98"),
        _ => null,
    };

    public static bool IsBlockedOnInput(ProcessTree tree, int inputDescriptor)
    {
        try
        {
            if (Calls is null || Observe(tree, inputDescriptor, Calls) is not { } first)
            {
                return false;
            }

            // Threads are seen one after another, so only a second look shows that none of them ran in between.
            Thread.Sleep(SettlingMilliseconds);
            return Observe(tree, inputDescriptor, Calls) is { } second && first.SequenceEqual(second);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>How often each thread has been switched out, or null unless all of them are stuck.</summary>
    private static List<string>? Observe(ProcessTree tree, int inputDescriptor, SystemCalls calls)
    {
        var input = new FileInfo(FormattableString.Invariant($"/proc/self/fd/{inputDescriptor}")).LinkTarget;
        List<string> switches = [];
        var anyReadsInput = false;
        foreach (var process in tree.Members().Order().Select(id => FormattableString.Invariant($"/proc/{id}")))
        {
            foreach (var thread in Directory.EnumerateDirectories($"{process}/task"))
            {
                var call = ProcessTree.ReadOrEmpty($"{thread}/syscall").Split(' ');
                var readsInput = calls.ReadsStandardInput(call)
                    && Path.GetFileName(thread) == Path.GetFileName(process)
                    && new FileInfo($"{process}/fd/0").LinkTarget == input;
                if (!readsInput && !calls.WaitsForOthers(call))
                {
                    return null;
                }

                anyReadsInput |= readsInput;
                var status = File.ReadLines($"{thread}/status");
                switches.AddRange(status.Where(line => line.Contains("ctxt_switches", StringComparison.Ordinal)));
            }
        }

        return anyReadsInput ? switches : null;
    }

    /// <summary>The numbers of system calls. <c>/proc</c> shows a blocked thread's call as its number and arguments.</summary>
    private sealed record SystemCalls(string Read, string Wait, string WaitId, string Futex)
    {
        public bool ReadsStandardInput(string[] call) => call is [var number, "0x0", ..] && number == Read;

        public bool WaitsForOthers(string[] call) =>
            call is [var number, _, _, _, var timeLimit, ..]
            && (number == Wait || number == WaitId || (number == Futex && timeLimit == "0x0"));
    }
}
