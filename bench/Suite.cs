namespace OptCluster.Bench;

/// <summary>A benchmark that prints its results as Markdown tables.</summary>
internal sealed record Suite(string Name, string Summary, Func<string[], Task> Run);
