namespace OptCluster.Reports.Text;

/// <summary>Whether a finding is good news, which decides its colour.</summary>
internal enum Tone
{
    Good,
    Neutral,
    Doubtful,
    Bad,
}
