using System.Net;
using System.Net.Sockets;
using System.Text;

namespace OptCluster.Silo.Network;

/// <summary>Answers an orchestrator's two probes over just enough HTTP, which spares the tool a dependency on the ASP.NET runtime.</summary>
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
        int length = 0, read;
        do
        {
            read = await stream.ReadAsync(buffer.AsMemory(length), cancellation);
            length += read;
        }
        while (read > 0 && length < buffer.Length && buffer.AsSpan(0, length).IndexOf("\r\n\r\n"u8) < 0);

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
                // One connection broke as it was accepted, or the listener is closing, which the next turn shows.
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
                ["GET" or "HEAD", "/health/ready", _] => await whyNotReady() is { } reason ? ("503 Service Unavailable", reason) : ("200 OK", "ready"),
                _ => ("404 Not Found", "try GET /health/live or /health/ready"),
            };
            var head = $"HTTP/1.1 {status}\r\nContent-Type: text/plain\r\nContent-Length: {text.Length + 1}\r\nConnection: close\r\n\r\n";
            await stream.WriteAsync(Encoding.ASCII.GetBytes(request[0] == "HEAD" ? head : $"{head}{text}\n"), deadline.Token);
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            // The prober hung up or stalled, and is owed nothing.
        }
    }
}
