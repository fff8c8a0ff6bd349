using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace OptCluster.Silo.Network;

internal static class Addresses
{
    /// <summary>An address written out in full. The platform would also take <c>11111</c> or <c>10.0.1</c> for one.</summary>
    public static IPAddress? Parse(string text) =>
        IPAddress.TryParse(text, out var address) && (address.AddressFamily == AddressFamily.InterNetworkV6 || address.ToString() == text) ? address : null;

    /// <summary>The one address that an address, a host name or <c>auto</c> stands for; null if there is none.</summary>
    public static IPAddress? Resolve(string text)
    {
        IEnumerable<IPAddress> candidates = text == "auto" ? OfThisMachine()
            : !IPAddress.TryParse(text, out _) ? LookUp(text)
            : Parse(text) is { } address ? [address]
            : [];
        return candidates
            .Where(candidate => !candidate.Equals(IPAddress.Any) && !candidate.Equals(IPAddress.IPv6Any) && !candidate.IsIPv6LinkLocal)
            .OrderBy(candidate => candidate.AddressFamily != AddressFamily.InterNetwork)
            .FirstOrDefault();
    }

    // The interface with a gateway is the one that faces other machines, rather than a bridge for containers.
    private static IEnumerable<IPAddress> OfThisMachine() => NetworkInterface.GetAllNetworkInterfaces()
        .Where(card => card.OperationalStatus != OperationalStatus.Down && card.NetworkInterfaceType != NetworkInterfaceType.Loopback)
        .Select(card => card.GetIPProperties())
        .OrderBy(card => card.GatewayAddresses.Count == 0)
        .SelectMany(card => card.UnicastAddresses, (_, unicast) => unicast.Address);

    private static IPAddress[] LookUp(string host)
    {
        try
        {
            return Uri.CheckHostName(host) == UriHostNameType.Dns ? Dns.GetHostAddresses(host) : [];
        }
        catch (SocketException)
        {
            return [];
        }
    }
}
