using System.Net;
using System.Net.Sockets;

namespace OptCluster.Tests.Support.Processes;

internal static class FreePort
{
    // Below the range that the system deals to outgoing connections, so that the port stays free while its server is down.
    private const int First = 12_000;
    private const int Count = 16_000;

    private static int last = Random.Shared.Next(Count);

    public static int Next()
    {
        while (true)
        {
            var port = First + (Interlocked.Increment(ref last) % Count);
            using var trial = new TcpListener(IPAddress.Loopback, port);
            try
            {
                trial.Start();
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                continue;
            }
        }
    }
}
