using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace OptCluster.Programs.Processes;

/// <summary>
/// A Windows job object that kills its processes when its handle closes. Windows closes the handle however this process ends.
/// </summary>
internal sealed partial class JobObject() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
{
    private const string Library = "kernel32.dll";
    private const int ExtendedLimitInformation = 9;
    private const uint KillOnClose = 0x2000;

    [SupportedOSPlatform("windows")]
    public static JobObject Around(Process process)
    {
        var job = CreateJobObjectW(0, 0);
        var limits = new ExtendedLimits { Flags = KillOnClose };
        var isHeld = !job.IsInvalid
            && SetInformationJobObject(job, ExtendedLimitInformation, limits, Marshal.SizeOf(limits))
            && AssignProcessToJobObject(job, process.SafeHandle);
        var error = Marshal.GetLastPInvokeError();
        if (isHeld || process.HasExited)
        {
            return job;
        }

        job.Dispose();
        process.Kill(entireProcessTree: true);
        throw new Win32Exception(error);
    }

    protected override bool ReleaseHandle() => CloseHandle(handle);

    [LibraryImport(Library, SetLastError = true)]
    private static partial JobObject CreateJobObjectW(nint security, nint name);

    [LibraryImport(Library, SetLastError = true)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool SetInformationJobObject(JobObject job, int kind, in ExtendedLimits limits, int size);

    [LibraryImport(Library, SetLastError = true)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool AssignProcessToJobObject(JobObject job, SafeProcessHandle process);

    [LibraryImport(Library)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool CloseHandle(nint handle);

    /// <summary><c>JOBOBJECT_EXTENDED_LIMIT_INFORMATION</c> on a 64-bit system, of which only the flags are set.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 144)]
    private struct ExtendedLimits
    {
        [FieldOffset(16)]
        public uint Flags;
    }
}
