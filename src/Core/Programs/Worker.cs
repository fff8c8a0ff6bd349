using OptCluster.Evaluations;

namespace OptCluster.Programs;

/// <summary>Runs jobs' programs and plugins in this process's slots. Each runner gets a working folder of its own.</summary>
/// <param name="name">The name by which jobs' queues know this worker.</param>
internal sealed class Worker(string name, int slots, TimeProvider time) : IAsyncDisposable
{
    private readonly SlotPool pool = new(name, slots, time);
    private readonly Lazy<ProgramHost> host = new(() => new ProgramHost());
    private bool isClosed;

    public string Name => name;

    /// <summary>The worker of a run that has no silo.</summary>
    public static Worker Local(int slots) => new("local", slots, TimeProvider.System);

    /// <inheritdoc cref="SlotPool.TryWake"/>
    public bool TryWake(string job) => pool.TryWake(job);

    /// <inheritdoc cref="SlotPool.Admit"/>
    public void Admit(string job, UserCode code, Func<WorkerSync, Task<WorkerSyncReply>> syncWithQueue) =>
        pool.Admit(job, new RunnerFactory(code.Title, () => Open(code)), syncWithQueue);

    /// <inheritdoc cref="SlotPool.Release"/>
    public Task Release(string job) => pool.Release(job);

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref isClosed, true))
        {
            return;
        }

        await pool.DisposeAsync().ConfigureAwait(false);
        if (host.IsValueCreated)
        {
            host.Value.Dispose();
        }
    }

    private RunnerInFolder Open(UserCode code)
    {
        var folder = host.Value.NewFolder(code.Files);
        return new RunnerInFolder(code.Open(host.Value, folder), folder);
    }

    private sealed class RunnerInFolder(IRunner runner, WorkingFolder folder) : IRunner
    {
        public Outcome Run(double[] values, CancellationToken cancellation) => runner.Run(values, cancellation);

        public void Dispose()
        {
            using (folder)
            {
                runner.Dispose();
            }
        }
    }
}
