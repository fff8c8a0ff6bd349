using System.Net;
using System.Net.Sockets;
using System.Text;

namespace OptCluster.Silo.Network;

/// <summary>
/// Answers an orchestrator's two probes over just enough HTTP,
/// which spares the tool a dependency on the ASP.NET runtime.
/// </summary>
internal sealed class HealthEndpoint : IDisposable
{
    private const int MostRequestBytes = 8_192;

    private static readonly TimeSpan RequestTime = TimeSpan.FromSeconds(5);

    private readonly TcpListener listener;
    private readonly Func<Task<string?>> whyNotReady;

    /// <param name="whyNotReady">Gives null when the silo can take work.</param>
    public HealthEndpoint(IPEndPoint endPoint, Func<Task<string?>> whyNotReady)
    {
        this.whyNotReady = whyNotReady;
        listener = new TcpListener(endPoint);
        try
        {
            listener.Start();
        }
        catch (SocketException error)
        {
            listener.Dispose();
            throw PortClaim.Refusal(endPoint, "--health-port", error);
        }

        _ = Task.Run(Listen);
    }

    public void Dispose() => listener.Dispose();

    // The headers are read too, since closing a connection with unread input resets it, and the answer may be lost.
    private static async Task<string[]> ReadRequestLine(NetworkStream stream, CancellationToken cancellation)
    {
        var buffer = new byte[MostRequestBytes];
        var length = 0;
        while (length < buffer.Length)
        {
            var read = await stream.ReadAsync(buffer.AsMemory(length), cancellation);
            length += read;
            var hasAllHeaders = buffer.AsSpan(0, length).IndexOf("\r\n\r\n"u8) >= 0;
            if (read == 0 || hasAllHeaders)
            {
                break;
            }
        }

        return Encoding.ASCII.GetString(buffer, 0, length).Split([' ', '?'], 3);
    }

    private async Task Listen()
    {
        while (true)
        {
            try
            {
                _ = Answer(await listener.AcceptSocketAsync());
            }
            catch (SocketException)
            {
                // One connection broke as it was accepted, or the listener is closing, and the next accept ends the loop.
            }
            catch (InvalidOperationException)
            {
                return;
            }
        }
    }

    private async Task Answer(Socket socket)
    {
        using var deadline = new CancellationTokenSource(RequestTime);
        try
        {
            await using var stream = new NetworkStream(socket, ownsSocket: true);
            var request = await ReadRequestLine(stream, deadline.Token);
            var (status, text) = request switch
            {
                ["GET" or "HEAD", "/health/live", _] => ("200 OK", "live"),
                ["GET" or "HEAD", "/health/ready", _] => await Readiness(),
                _ => ("404 Not Found", "try GET /health/live or /health/ready"),
            };
            var head = $"HTTP/1.1 {status}\r\n"
                + "Content-Type: text/plain\r\n"
                + $"Content-Length: {text.Length + 1}\r\n"
                + "Connection: close\r\n\r\n";
            var response = request[0] == "HEAD" ? head : $"{head}{text}\n";
            await stream.WriteAsync(Encoding.ASCII.GetBytes(response), deadline.Token);
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            // The caller hung up or stalled, and needs no answer.
        }
    }

    private async Task<(string Status, string Text)> Readiness() =>
        await whyNotReady() is { } reason ? ("503 Service Unavailable", reason) : ("200 OK", "ready");
}
