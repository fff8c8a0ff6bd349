using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;

namespace OptCluster.Silo.Network;

/// <summary>
/// Stands in for the sockets of a silo that has no peers. An embedded silo runs programs with its user's rights, so
/// even a loopback port would let the machine's other users run theirs with those rights.
/// </summary>
internal sealed class NoListener(EndPoint endPoint) : IConnectionListener
{
    private readonly TaskCompletionSource<ConnectionContext?> unbound = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public EndPoint EndPoint => endPoint;

    /// <summary>Replaces the listeners that Orleans has registered, under its own private keys.</summary>
    public static void Install(IServiceCollection services)
    {
        foreach (var sockets in services.Where(service => service.ServiceType == typeof(IConnectionListenerFactory)).ToArray())
        {
            services.AddKeyedSingleton<IConnectionListenerFactory>(sockets.ServiceKey, new Factory());
        }
    }

    public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) => new(unbound.Task);

    public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

    public ValueTask DisposeAsync()
    {
        unbound.TrySetResult(null);
        return ValueTask.CompletedTask;
    }

    private sealed class Factory : IConnectionListenerFactory
    {
        public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default) =>
            new(new NoListener(endpoint));
    }
}
