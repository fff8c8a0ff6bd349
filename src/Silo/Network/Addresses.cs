using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace OptCluster.Silo.Network;

internal static class Addresses
{
    /// <summary>An address written out in full. The platform would also take <c>11111</c> or <c>10.0.1</c> for one.</summary>
    public static IPAddress? Parse(string text)
    {
        if (!IPAddress.TryParse(text, out var address))
        {
            return null;
        }

        var isInFull = address.AddressFamily == AddressFamily.InterNetworkV6 || address.ToString() == text;
        return isInFull ? address : null;
    }

    /// <summary>
    /// The one address that an address, a host name or <c>auto</c> stands for, preferring IPv4; null if there is none.
    /// </summary>
    public static IPAddress? Resolve(string text) => Candidates(text)
        .Where(CanBeAdvertised)
        .OrderBy(candidate => candidate.AddressFamily != AddressFamily.InterNetwork)
        .FirstOrDefault();

    private static IEnumerable<IPAddress> Candidates(string text)
    {
        if (text == "auto")
        {
            return OfThisMachine();
        }

        if (!IPAddress.TryParse(text, out _))
        {
            return LookUp(text);
        }

        return Parse(text) is { } address ? [address] : [];
    }

    private static bool CanBeAdvertised(IPAddress address) =>
        !address.Equals(IPAddress.Any) && !address.Equals(IPAddress.IPv6Any) && !address.IsIPv6LinkLocal;

    // The interface with a gateway is the one that faces other machines, rather than a bridge for containers.
    private static IEnumerable<IPAddress> OfThisMachine() => NetworkInterface.GetAllNetworkInterfaces()
        .Where(card => card.OperationalStatus != OperationalStatus.Down)
        .Where(card => card.NetworkInterfaceType != NetworkInterfaceType.Loopback)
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
