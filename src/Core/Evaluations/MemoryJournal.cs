using System.Collections.Concurrent;

namespace OptCluster.Evaluations;

/// <summary>The journal of a run in process. Such a run is never replayed, so only the cache is kept.</summary>
internal sealed class MemoryJournal : IJournal
{
    private readonly ConcurrentDictionary<Work, JournalEntry> cache = [];

    public Task<List<JournalEntry>> Find(IReadOnlyList<Work> work) =>
        Task.FromResult(work.Select(cache.GetValueOrDefault).OfType<JournalEntry>().ToList());

    public Task Append(IReadOnlyList<JournalEntry> entries)
    {
        foreach (var entry in entries.Where(entry => entry is { Work.IsShared: true, IsRepeat: false }))
        {
            cache.TryAdd(entry.Work, entry);
        }

        return Task.CompletedTask;
    }
}
