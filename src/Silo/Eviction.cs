using OptCluster.Silo.Network;

namespace OptCluster.Silo;

/// <summary>
/// Hears from Orleans that this silo cannot go on, which nearly always means that the others declared it dead while it
/// was frozen or cut off. Orleans' own handler would abort the process with a stack trace and a core dump.
/// </summary>
internal sealed class Eviction : IFatalErrorHandler
{
    private readonly TaskCompletionSource failure = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Fails with a <see cref="CannotConnectException"/>, or never ends.</summary>
    public Task Failure => failure.Task;

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        var message = "This silo is out of the cluster, and the others have taken over its work. "
            + $"Start it again to rejoin. {context} {exception?.Message}";
        failure.TrySetException(new CannotConnectException(message.TrimEnd()));
    }
}
