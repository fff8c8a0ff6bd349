using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace OptCluster.Jobs.Results;

[JsonSerializable(typeof(JobResult))]
[JsonSerializable(typeof(JsonNode))]
internal sealed partial class ResultJson : JsonSerializerContext
{
    /// <summary>
    /// Indented, with <c>&lt;=</c> and names in any script left unescaped. The output is not safe to embed in HTML.
    /// </summary>
    public static ResultJson Readable { get; } = new(new JsonSerializerOptions
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter<JobStatus>(JsonNamingPolicy.CamelCase) },
    });
}
