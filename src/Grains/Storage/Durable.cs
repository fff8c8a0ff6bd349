using System.Diagnostics.CodeAnalysis;

namespace OptCluster.Grains.Storage;

/// <summary>A grain's stored value with the version of its layout.</summary>
[GenerateSerializer, Alias("stored`1")]
internal sealed class Stored<T>
    where T : class
{
    [Id(0)]
    public int Format { get; set; }

    [Id(1)]
    public T? Value { get; set; }
}

/// <summary>
/// An immutable value in grain storage. A write that fails may still have taken effect, so the value is then read again before its next use.
/// Changes that arrive during a write share the next one.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing to release.")]
internal sealed class Durable<T>(IPersistentState<Stored<T>> state)
    where T : class
{
    /// <summary>To be raised by any change that an earlier version would misread.</summary>
    public const int Format = 1;

    private readonly SemaphoreSlim gate = new(1);
    private readonly List<Change> pending = [];
    private Stored<T>? known;
    private bool isInDoubt;

    /// <summary>The value as last read or written, without waiting for storage; null if there is none.</summary>
    public T? Last => (known ??= state.State).Format <= Format
        ? known.Value
        : throw new JobException(JobError.Faulted, $"The stored state has format {known.Format}, and this version reads up to {Format}. Upgrade OptCluster.");

    public Task<T?> Read() => Update(value => value);

    public Task Write(T? value) => Update(_ => value);

    /// <summary>Stores what the change makes of the value, unless that is the same object. Null stands for no value.</summary>
    public async Task<T?> Update(Func<T?, T?> apply)
    {
        var change = new Change(apply);
        pending.Add(change);
        await gate.WaitAsync();
        try
        {
            if (pending.Contains(change))
            {
                await StorePending();
            }

            return Last;
        }
        finally
        {
            pending.Remove(change);
            gate.Release();
        }
    }

    private async Task StorePending()
    {
        if (isInDoubt)
        {
            await state.ReadStateAsync();
            (known, isInDoubt) = (state.State, false);
        }

        var changes = pending.Count;
        var value = pending.Aggregate(Last, (current, change) => change.Apply(current));
        if (!ReferenceEquals(value, Last))
        {
            var stored = new Stored<T> { Format = Format, Value = value };
            (state.State, isInDoubt) = (stored, true);
            await (value is null ? state.ClearStateAsync() : state.WriteStateAsync());
            (known, isInDoubt) = (stored, false);
        }

        pending.RemoveRange(0, changes);
    }

    private sealed class Change(Func<T?, T?> apply)
    {
        public Func<T?, T?> Apply { get; } = apply;
    }
}
