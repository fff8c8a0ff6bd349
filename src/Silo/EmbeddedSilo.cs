using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OptCluster.Grains;
using OptCluster.Silo.Logging;
using OptCluster.Silo.Network;
using OptCluster.Silo.Storage;

namespace OptCluster.Silo;

/// <summary>
/// One silo inside this process, with its state in a run's folder.
/// It opens no port, so any number can run side by side.
/// </summary>
internal sealed class EmbeddedSilo : IAsyncDisposable
{
    public const string StateFile = "state.db";

    private const string LockFile = "state.lock";

    private readonly IHost host;
    private readonly SqliteDatabase database;
    private readonly FileStream folderLock;

    private EmbeddedSilo(string folder, int threads, int slots)
    {
        folderLock = LockFolder(folder);
        database = new SqliteDatabase(Path.GetFullPath(Path.Combine(folder, StateFile)));
        host = Build(threads, slots);
    }

    public IClusterClient Client => Services.GetRequiredService<IClusterClient>();

    public IServiceProvider Services => host.Services;

    /// <exception cref="InputException">
    /// The folder is in use or cannot be written, or its state is damaged or from a newer version.
    /// </exception>
    public static async Task<EmbeddedSilo> Start(string folder, int threads, int slots, CancellationToken cancellation)
    {
        var silo = new EmbeddedSilo(folder, threads, slots);
        try
        {
            await silo.database.Prepare(cancellation);
            await silo.host.StartAsync(cancellation);
            return silo;
        }
        catch
        {
            silo.Release();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync();
        Release();
    }

    private static FileStream LockFolder(string folder)
    {
        var path = Path.Combine(folder, LockFile);
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(
                path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new InputException($"{folder} is in use by another run. Wait for it or stop it, or choose another folder.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder} cannot hold the run's state. {error.Message}");
        }
    }

    private IHost Build(int threads, int slots)
    {
        var builder = Hosts.New("optcluster");
        builder.Logging.KeepQuiet();
        var options = new GrainOptions { Threads = threads, Slots = slots, AllowCode = true, IsEmbedded = true };
        builder.UseOrleans(silo => silo
            .UseLocalhostClustering(gatewayPort: 0)
            .RunJobs(options, database, SqliteDatabase.Invariant));
        NoListener.Install(builder.Services);
        return builder.Build();
    }

    private void Release()
    {
        host.Dispose();
        database.Dispose();
        folderLock.Dispose();
    }
}
