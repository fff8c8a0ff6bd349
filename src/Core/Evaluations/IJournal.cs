namespace OptCluster.Evaluations;

/// <summary>A finished evaluation.</summary>
/// <param name="IsRepeat">Whether an equal point's call served it. It is then kept only so that the record is complete.</param>
[GenerateSerializer, Immutable, Alias("journal-entry")]
internal sealed record JournalEntry(Work Work, Outcome Outcome, bool IsRepeat = false);

/// <summary>One job's finished evaluations. Entries are added and never changed; adding one again does nothing.</summary>
internal interface IJournal
{
    /// <summary>The entries, other than repeats, that may serve some of one island's work. It may return others too.</summary>
    Task<List<JournalEntry>> Find(IReadOnlyList<Work> work);

    Task Append(IReadOnlyList<JournalEntry> entries);
}
