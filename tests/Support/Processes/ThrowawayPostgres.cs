using System.Diagnostics;
using Npgsql;

namespace OptCluster.Tests.Support.Processes;

/// <summary>A PostgreSQL server on loopback, made from the installed binaries in a temporary folder.</summary>
internal sealed class ThrowawayPostgres : IAsyncDisposable
{
    public const string User = "optcluster";
    public const string Password = "never-show-4711";
    public const string Missing =
        "PostgreSQL's server binaries (initdb and postgres) are not installed, or this is Windows, which has no signals.";

    private static readonly string? Binaries = FolderWith("initdb", "postgres");

    private readonly string folder = Path.Combine(Path.GetTempPath(), $"optcluster-postgres-{Guid.NewGuid():N}");
    private readonly string[] settings;
    private ChildProcess? server;
    private int databases;

    private ThrowawayPostgres(bool isDurable) => settings = isDurable ? [] : ["-c", "fsync=off", "-c", "shared_buffers=16MB"];

    public static bool IsInstalled => Binaries is not null;

    public int Port { get; } = FreePort.Next();

    /// <param name="isDurable">Whether it keeps its default settings, and so waits for the disk, as a benchmark should.</param>
    public static async Task<ThrowawayPostgres> Create(bool isDurable = false)
    {
        var postgres = new ThrowawayPostgres(isDurable);
        try
        {
            await postgres.Initialize();
            await postgres.Start();
            return postgres;
        }
        catch
        {
            await postgres.DisposeAsync();
            throw;
        }
    }

    /// <summary>Runs one of PostgreSQL's client programs, such as <c>pg_dump</c>, which must succeed.</summary>
    public static async Task RunTool(string program, params string[] arguments)
    {
        using var tool = new ChildProcess(new ProcessStartInfo(Path.Combine(FolderWith(program) ?? "", program), arguments));
        await tool.Success();
    }

    /// <summary>Makes an empty database, and returns its URL.</summary>
    public async Task<string> NewDatabase()
    {
        var name = $"cluster{Interlocked.Increment(ref databases)}";
        await Execute($"CREATE DATABASE {name}");
        return $"postgres://{User}:{Password}@127.0.0.1:{Port}/{name}";
    }

    public async Task Start()
    {
        if (server is null)
        {
            server = Launch("postgres", ["-D", folder, "-h", "127.0.0.1", "-p", $"{Port}", "-k", "", .. settings]);
            await server.Says("ready to accept connections");
        }
    }

    /// <summary>Stops at once, as in a crash: connections break, and the next start recovers from the log.</summary>
    public async Task Stop()
    {
        using var stopping = server;
        server = null;
        if (stopping is { HasExited: false })
        {
            stopping.Signal("QUIT");
            await stopping.Exit();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Stop();
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string? FolderWith(params string[] programs)
    {
        const string Debian = "/usr/lib/postgresql";
        var onPath = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var packaged = Directory.Exists(Debian)
            ? Directory.GetDirectories(Debian).OrderDescending().Select(version => Path.Combine(version, "bin"))
            : [];
        return onPath.Concat(packaged).FirstOrDefault(bin => programs.All(program => File.Exists(Path.Combine(bin, program))));
    }

    // PostgreSQL refuses to run as root.
    private static ChildProcess Launch(string program, params string[] arguments) =>
        new(new ProcessStartInfo(Path.Combine(Binaries ?? throw new InvalidOperationException(Missing), program), arguments)
        {
            UserName = Environment.IsPrivilegedProcess ? "postgres" : "",
            WorkingDirectory = Path.GetTempPath(),
        });

    private async Task Initialize()
    {
        var passwordFile = folder + ".password";
        await File.WriteAllTextAsync(passwordFile, Password);
        try
        {
            using var initdb = Launch(
                "initdb", "-D", folder, "-U", User, "--pwfile", passwordFile,
                "-A", "scram-sha-256", "-E", "UTF8", "--no-locale", "-N");
            await initdb.Success();
        }
        finally
        {
            File.Delete(passwordFile);
        }
    }

    private async Task Execute(string sql)
    {
        await using var source = NpgsqlDataSource.Create(
            $"Host=127.0.0.1;Port={Port};Username={User};Password={Password};Database=postgres");
        await using var command = source.CreateCommand(sql);
        await command.ExecuteNonQueryAsync();
    }
}
