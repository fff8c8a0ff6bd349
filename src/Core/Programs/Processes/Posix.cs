using System.ComponentModel;
using System.Runtime.InteropServices;

namespace OptCluster.Programs.Processes;

/// <summary>
/// The C library's process calls on Linux and macOS. They are needed because <see cref="System.Diagnostics.Process"/> cannot
/// give a child a session of its own.
/// </summary>
internal static unsafe partial class Posix
{
    public const short Readable = 1;
    public const short Writable = 4;

    public const int NoSuchFile = 2;
    public const int Interrupted = 4;
    public const int NotAProgram = 8;
    public const int AccessDenied = 13;
    public const int TextBusy = 26;

    private const string Library = "libc";
    private const int KillSignal = 9;
    private const int NoHang = 1;
    private const short DefaultSignalsAndMask = 0x04 | 0x08;

    // More than any C library needs for its opaque spawn structures.
    private const int OpaqueBytes = 1024;

    /// <summary>The most that a pipe which polls as writable is sure to take without blocking.</summary>
    public static int AtomicWriteBytes => OperatingSystem.IsLinux() ? 4096 : 512;

    private static short NewSession => OperatingSystem.IsLinux() ? (short)0x80 : (short)0x400;

    /// <summary>
    /// Starts a program as the leader of a new session, out of reach of the terminal's Ctrl+C, and returns its id.
    /// </summary>
    public static int Spawn(Launch launch, int input, int output, int error)
    {
        var actions = stackalloc long[OpaqueBytes / sizeof(long)];
        var attributes = stackalloc long[OpaqueBytes / sizeof(long)];
        var signals = stackalloc long[OpaqueBytes / sizeof(long)];
        Check(posix_spawn_file_actions_init(actions));
        Check(posix_spawnattr_init(attributes));
        try
        {
            Check(posix_spawn_file_actions_adddup2(actions, input, 0));
            Check(posix_spawn_file_actions_adddup2(actions, output, 1));
            Check(posix_spawn_file_actions_adddup2(actions, error, 2));
            Check(posix_spawn_file_actions_addchdir_np(actions, launch.Folder));
            Check(posix_spawnattr_setflags(attributes, (short)(NewSession | DefaultSignalsAndMask)));
            Check(sigemptyset(signals));
            Check(posix_spawnattr_setsigmask(attributes, signals));
            Check(sigfillset(signals));
            Check(posix_spawnattr_setsigdefault(attributes, signals));
            string?[] environment = [.. launch.Environment.Select(variable => $"{variable.Key}={variable.Value}"), null];
            string?[] arguments = [launch.Executable, .. launch.Arguments, null];
            Check(posix_spawn(out var id, launch.Executable, actions, attributes, arguments, environment));
            return id;
        }
        finally
        {
            _ = posix_spawnattr_destroy(attributes);
            _ = posix_spawn_file_actions_destroy(actions);
        }
    }

    public static void Kill(int process) => _ = kill(process, KillSignal);

    public static void KillGroup(int leader) => _ = kill(-leader, KillSignal);

    /// <summary>
    /// Collects a child's exit code, or the negated number of the signal that killed it. Null if the child still runs, which
    /// is possible only without <paramref name="wait"/>.
    /// </summary>
    public static int? Reap(int child, bool wait)
    {
        int reaped, status;
        do
        {
            reaped = waitpid(child, out status, wait ? 0 : NoHang);
        }
        while (reaped < 0 && Marshal.GetLastPInvokeError() == Interrupted);

        if (reaped == 0)
        {
            return null;
        }

        if (reaped < 0)
        {
            // Where the host ignores SIGCHLD the system keeps no status, and the program is judged by its answer alone.
            return 0;
        }

        // These are C's WTERMSIG and WEXITSTATUS.
        var signal = status & 0x7f;
        var exitCode = (status >> 8) & 0xff;
        return signal == 0 ? exitCode : -signal;
    }

    /// <summary>Whether anything happened. A negative descriptor is ignored.</summary>
    public static bool Poll(Span<Watch> watches, int milliseconds) => poll(watches, (nuint)watches.Length, milliseconds) > 0;

    public static int Read(int descriptor, Span<byte> buffer) => (int)read(descriptor, buffer, (nuint)buffer.Length);

    public static int Write(int descriptor, ReadOnlySpan<byte> bytes) => (int)write(descriptor, bytes, (nuint)bytes.Length);

    private static void Check(int error)
    {
        if (error != 0)
        {
            throw new Win32Exception(error);
        }
    }

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int posix_spawn(
        out int id,
        string path,
        void* actions,
        void* attributes,
        [In] string?[] arguments,
        [In] string?[] environment);

    [LibraryImport(Library)]
    private static partial int posix_spawn_file_actions_init(void* actions);

    [LibraryImport(Library)]
    private static partial int posix_spawn_file_actions_destroy(void* actions);

    [LibraryImport(Library)]
    private static partial int posix_spawn_file_actions_adddup2(void* actions, int from, int to);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int posix_spawn_file_actions_addchdir_np(void* actions, string folder);

    [LibraryImport(Library)]
    private static partial int posix_spawnattr_init(void* attributes);

    [LibraryImport(Library)]
    private static partial int posix_spawnattr_destroy(void* attributes);

    [LibraryImport(Library)]
    private static partial int posix_spawnattr_setflags(void* attributes, short flags);

    [LibraryImport(Library)]
    private static partial int posix_spawnattr_setsigmask(void* attributes, void* signals);

    [LibraryImport(Library)]
    private static partial int posix_spawnattr_setsigdefault(void* attributes, void* signals);

    [LibraryImport(Library)]
    private static partial int sigemptyset(void* signals);

    [LibraryImport(Library)]
    private static partial int sigfillset(void* signals);

    [LibraryImport(Library)]
    private static partial int kill(int process, int signal);

    [LibraryImport(Library, SetLastError = true)]
    private static partial int waitpid(int process, out int status, int options);

    [LibraryImport(Library)]
    private static partial int poll(Span<Watch> watches, nuint count, int milliseconds);

    [LibraryImport(Library)]
    private static partial nint read(int descriptor, Span<byte> buffer, nuint count);

    [LibraryImport(Library)]
    private static partial nint write(int descriptor, ReadOnlySpan<byte> bytes, nuint count);

    /// <summary>A <c>struct pollfd</c>.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public record struct Watch(int Descriptor, short Wanted, short Happened = 0);
}
