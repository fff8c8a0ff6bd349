using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace OptCluster.Tests.Hosting;

/// <summary>
/// The repository's compose file, with its variables at their defaults and its containers' hosts and paths mapped to local ones.
/// </summary>
internal sealed class ComposeFile(params (string InContainer, string Local)[] mapping)
{
    private readonly Dictionary<string, Service> services = new DeserializerBuilder()
        .WithCaseInsensitivePropertyMatching()
        .IgnoreUnmatchedProperties()
        .Build()
        .Deserialize<Document>(new MergingParser(new Parser(new StringReader(Text))))
        .Services;

    public static string Text => File.ReadAllText(Repository.PathOf("docker-compose.yml"));

    public IEnumerable<string> PublishedPorts => services.Values.SelectMany(service => service.Ports);

    public string[] Command(string service) => [.. services[service].Command.Select(Map)];

    public Dictionary<string, string> Variables(string service) =>
        services[service].Environment.ToDictionary(pair => pair.Key, pair => Map(pair.Value));

    public string HealthUrl(string service) => Map(services[service].Healthcheck.Test[^1]);

    private string Map(string value) =>
        mapping.Aggregate(
            Regex.Replace(value, @"\$\{\w+:-(.*?)\}", "$1"),
            (text, pair) => text == pair.InContainer ? pair.Local : text);

    private sealed class Document
    {
        public Dictionary<string, Service> Services { get; set; }
    }

    private sealed class Service
    {
        public string[] Command { get; set; } = [];

        public string[] Ports { get; set; } = [];

        public Dictionary<string, string> Environment { get; set; } = [];

        public Check Healthcheck { get; set; }
    }

    private sealed class Check
    {
        public string[] Test { get; set; }
    }
}
