using OptCluster.Evaluations;

namespace OptCluster.Programs.Plugins;

/// <summary>
/// Runs a plugin in one slot. A thread cannot be killed, so one that is timed out or cancelled is asked to stop and left
/// behind, and the slot goes on with a new copy of the plugin.
/// </summary>
internal sealed class PluginRunner(PluginCode plugin, string folder) : IRunner
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(int.MaxValue);
    private static readonly TimeSpan TimeToFinish = TimeSpan.FromSeconds(1);

    private PluginThread? thread;

    public Outcome Run(double[] values, CancellationToken cancellation)
    {
        thread ??= new PluginThread(plugin, folder);
        var running = thread.Begin(values);
        try
        {
            var milliseconds = plugin.Timeout < LongestWait ? (int)plugin.Timeout.TotalMilliseconds : Timeout.Infinite;
            var hasFinished = Task.WaitAny([running], milliseconds, cancellation) == 0;
            if (hasFinished)
            {
                return running.GetAwaiter().GetResult();
            }
        }
        catch
        {
            Dispose();
            throw;
        }

        Dispose();
        return Outcome.Failed($"the plugin timed out after {plugin.TimeoutText}");
    }

    public void Dispose()
    {
        thread?.Stop(TimeToFinish);
        thread = null;
    }
}
