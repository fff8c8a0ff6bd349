using System.Net;
using System.Net.Sockets;

namespace OptCluster.Silo.Network;

/// <summary>
/// The sole right to a port. Orleans lets its ports be shared, so two silos would each get some of the other's
/// connections, and a mere check would miss a silo that is still starting. A claim therefore holds the UDP port of the
/// same number, which is never read, as a lock.
/// </summary>
internal sealed class PortClaim(Socket udpLock, IPEndPoint endPoint) : IDisposable
{
    public IPEndPoint EndPoint => endPoint;

    /// <param name="port">Zero for any free port.</param>
    /// <param name="flag">The flag that chooses another port.</param>
    public static PortClaim Take(IPAddress address, int port, string flag)
    {
        var udpLock = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        try
        {
            using var trial = new TcpListener(address, port);
            trial.Start();
            udpLock.Bind(trial.LocalEndpoint);
            return new PortClaim(udpLock, (IPEndPoint)trial.LocalEndpoint);
        }
        catch (SocketException error)
        {
            udpLock.Dispose();
            if (port == 0 && error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // The UDP port with the number of that free TCP port is taken, so another is tried.
                return Take(address, port, flag);
            }

            throw Refusal(new IPEndPoint(address, port), flag, error);
        }
    }

    public static InputException Refusal(IPEndPoint endPoint, string flag, SocketException error)
    {
        var message = error.SocketErrorCode switch
        {
            SocketError.AddressAlreadyInUse =>
                $"The port {endPoint} is in use, perhaps by another silo. Choose another with {flag}.",
            SocketError.AddressNotAvailable =>
                $"{endPoint.Address} is not an address of this machine. Correct --advertise, or add --listen behind NAT.",
            _ => $"Cannot listen on {endPoint}: {error.Message}. Choose another port with {flag}.",
        };
        return new InputException(message);
    }

    public void Dispose() => udpLock.Dispose();
}
