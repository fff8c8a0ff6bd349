using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using OptCluster.Evaluations;

namespace OptCluster.Programs.Plugins;

/// <summary>
/// One loaded copy of a plugin, and the thread on which all of its code runs, from its constructor to its <c>Dispose</c>.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Its thread may outlive its owner, and neither field holds a handle.")]
internal sealed class PluginThread
{
    // Numerical code often keeps large arrays on the stack, and an overflow would end the silo.
    private const int StackBytes = 16 << 20;

    private readonly BlockingCollection<(double[] Values, TaskCompletionSource<Outcome> Done)> points = [];
    private readonly CancellationTokenSource stopped = new();
    private readonly Thread thread;

    public PluginThread(PluginCode plugin, string folder)
    {
        thread = new Thread(() => Serve(plugin, folder), StackBytes) { IsBackground = true, Name = "plugin" };
        thread.Start();
    }

    public Task<Outcome> Begin(double[] values)
    {
        TaskCompletionSource<Outcome> done = new();
        points.Add((values, done));
        return done.Task;
    }

    public void Stop(TimeSpan timeout)
    {
        points.CompleteAdding();
        _ = stopped.CancelAsync();
        thread.Join(timeout);
    }

    private static void Release(IObjective? objective, PluginContext? context)
    {
        try
        {
            (objective as IDisposable)?.Dispose();
        }
        catch (Exception)
        {
            // Its evaluations are over, and an exception that left this thread would end the silo.
        }

        context?.Unload();
    }

    private static PluginContext CreateContext(string assemblyPath)
    {
        if (!File.Exists(assemblyPath))
        {
            throw new UnrunnableException($"there is no file '{assemblyPath}'.");
        }

        return new PluginContext(assemblyPath);
    }

    private void Serve(PluginCode plugin, string folder)
    {
        PluginContext? context = null;
        IObjective? objective = null;
        foreach (var (values, done) in points.GetConsumingEnumerable())
        {
            try
            {
                context ??= CreateContext(Path.GetFullPath(plugin.Assembly, folder));
                objective ??= context.Create(plugin.Type);
                var evaluation = new Evaluation(plugin.Inputs, plugin.Layout, values, folder, stopped.Token);
                done.SetResult(evaluation.PassTo(objective.Evaluate, "the plugin"));
            }
            catch (UnrunnableException error)
            {
                done.SetException(error);
            }
            catch (Exception error)
            {
                done.SetException(new UnrunnableException($"loading it threw {error.GetType().Name}: {error.Message.Trim()}"));
            }
        }

        Release(objective, context);
    }
}
