using System.Runtime.InteropServices;

namespace OptCluster.Bench.Peers;

/// <summary>The functions of bench/native/pagmo_shim.cpp, which is compiled on first use.</summary>
internal static partial class PagmoShim
{
    private const string Name = "pagmo_shim";

    static PagmoShim() => NativeLibrary.SetDllImportResolver(
        typeof(PagmoShim).Assembly, (name, _, _) => name == Name ? NativeLibrary.Load(NativeBuild.Library($"{Name}.cpp")) : 0);

    public static InvalidOperationException LastError() => new($"pagmo: {Marshal.PtrToStringUTF8(Error())}");

    [LibraryImport(Name, EntryPoint = "shim_open", StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint Open(string family, int number, int dimensions, double[]? shift, out Shape shape);

    [LibraryImport(Name, EntryPoint = "shim_close")]
    public static partial void Close(nint problem);

    [LibraryImport(Name, EntryPoint = "shim_bounds")]
    public static partial void Bounds(nint problem, Span<double> lower, Span<double> upper);

    [LibraryImport(Name, EntryPoint = "shim_best_known")]
    public static partial double BestKnown(nint problem);

    [LibraryImport(Name, EntryPoint = "shim_evaluate")]
    public static partial void Evaluate(nint problem, ReadOnlySpan<double> points, int count, Span<double> scores, int stride);

    [LibraryImport(Name, EntryPoint = "shim_solve", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Solve(
        nint problem,
        string algorithm,
        int size,
        long budget,
        double target,
        int seed,
        out Outcome outcome,
        Span<double> front);

    [LibraryImport(Name, EntryPoint = "shim_time", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Time(nint problem, string algorithm, int size, int generations, int seed, out Outcome outcome);

    [LibraryImport(Name, EntryPoint = "shim_error")]
    private static partial nint Error();

    [StructLayout(LayoutKind.Sequential)]
    internal readonly record struct Shape(int Dimensions, int Objectives, int Equalities, int Inequalities);

    [StructLayout(LayoutKind.Sequential)]
    internal readonly record struct Outcome(double Best, long Evaluations, double Seconds);
}
