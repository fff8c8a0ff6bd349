using OptCluster.Reports.Text;

namespace OptCluster.Reports;

/// <summary>One answer to "can this result be trusted?".</summary>
internal sealed record Check(Tone Tone, string Finding, string Detail = "");
