using System.ComponentModel;
using System.Diagnostics;
using System.Security.Cryptography;

namespace OptCluster.Bench.Peers;

/// <summary>Compiles the C++ in bench/native against pagmo, once for each version of a source.</summary>
internal static class NativeBuild
{
    private const string Needs = "It needs g++, libpagmo-dev and libeigen3-dev.";
    private static readonly string[] Flags = ["-std=c++17", "-O2", "-shared", "-fPIC", "-I/usr/include/eigen3"];

    /// <summary>Returns the path of the shared library made from a file in bench/native.</summary>
    public static string Library(string sourceName)
    {
        var source = Path.Combine(Folders.Repository, "bench", "native", sourceName);
        var version = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(source)))[..12];
        var library = Path.Combine(Folders.Artifacts("native"), $"{Path.GetFileNameWithoutExtension(source)}-{version}.so");
        if (!File.Exists(library))
        {
            Console.Error.WriteLine($"Compiling {sourceName}…");
            var unfinished = $"{library}.{Environment.ProcessId}";
            Compile(sourceName, [.. Flags, source, "-o", unfinished, "-lpagmo", "-lboost_serialization"]);
            File.Move(unfinished, library, overwrite: true);
        }

        return library;
    }

    private static void Compile(string sourceName, string[] arguments)
    {
        try
        {
            using var compiler = Process.Start("g++", arguments);
            compiler.WaitForExit();
            if (compiler.ExitCode != 0)
            {
                throw new InvalidOperationException($"{sourceName} did not compile. {Needs}");
            }
        }
        catch (Win32Exception error)
        {
            throw new InvalidOperationException($"{sourceName} cannot be compiled. {Needs}", error);
        }
    }
}
