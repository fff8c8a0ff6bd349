using System.Collections.Concurrent;
using System.Net;
using System.Text;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Hosting;

/// <summary>A span or a log record, with the process that sent it.</summary>
internal sealed record Signal(string Service, string Instance, string TraceId, string Name);

/// <summary>Collects OTLP over HTTP on loopback. The field numbers are those of the protocol's protobuf messages.</summary>
internal sealed class OtlpReceiver : IDisposable
{
    private readonly HttpListener listener = new();
    private readonly ConcurrentQueue<(string Path, byte[] Body)> requests = [];

    public OtlpReceiver()
    {
        listener.Prefixes.Add(Endpoint + "/");
        listener.Start();
        _ = Task.Run(Listen);
    }

    public string Endpoint { get; } = $"http://127.0.0.1:{FreePort.Next()}";

    public Signal[] Spans => Read("/v1/traces", traceId: 1, span => Text(span, 5));

    public Signal[] Logs => Read("/v1/logs", traceId: 9, record => Text(Fields(record, 5).Single(), 1));

    public Signal[] Metrics => Read("/v1/metrics", traceId: 0, metric => Text(metric, 1));

    public string Everything => string.Concat(requests.Select(request => Encoding.UTF8.GetString(request.Body)));

    public void Dispose() => listener.Close();

    private static string Text(byte[] message, int field) => Encoding.UTF8.GetString(Fields(message, field).SingleOrDefault([]));

    private static string Attribute(byte[] resource, string key) =>
        Text(Fields(Fields(resource, 1).Single(pair => Text(pair, 1) == key), 2).Single(), 1);

    /// <summary>The contents of each length-delimited field with that number.</summary>
    private static IEnumerable<byte[]> Fields(byte[] message, int number)
    {
        using var reader = new BinaryReader(new MemoryStream(message));
        while (reader.BaseStream.Position < message.Length)
        {
            var tag = reader.Read7BitEncodedInt();
            if ((tag & 7) == 0)
            {
                reader.Read7BitEncodedInt64();
                continue;
            }

            var contents = reader.ReadBytes((tag & 7) switch { 1 => 8, 5 => 4, _ => reader.Read7BitEncodedInt() });
            if (tag == ((number << 3) | 2))
            {
                yield return contents;
            }
        }
    }

    private Signal[] Read(string path, int traceId, Func<byte[], string> name) =>
    [
        .. from request in requests
           where request.Path == path
           from batch in Fields(request.Body, 1)
           let resource = Fields(batch, 1).Single()
           from scope in Fields(batch, 2)
           from item in Fields(scope, 2)
           let trace = Convert.ToHexStringLower(Fields(item, traceId).SingleOrDefault([]))
           select new Signal(Attribute(resource, "service.name"), Attribute(resource, "service.instance.id"), trace, name(item)),
    ];

    private async Task Listen()
    {
        while (listener.IsListening)
        {
            var context = await listener.GetContextAsync();
            using var body = new MemoryStream();
            await context.Request.InputStream.CopyToAsync(body);
            requests.Enqueue((context.Request.RawUrl, body.ToArray()));
            context.Response.Close();
        }
    }
}
