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
/// An immutable value in grain storage. A write that fails may still have taken effect, so the value is then read again
/// before its next use. Changes that arrive during a write share the next write.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore needs no disposal unless its wait handle is used.")]
internal sealed class Durable<T>(IPersistentState<Stored<T>> state)
    where T : class
{
    /// <summary>To be raised by any change that an earlier version would misread.</summary>
    public const int Format = 2;

    private readonly SemaphoreSlim gate = new(1);
    private readonly List<Change> pending = [];
    private Stored<T>? known;

    /// <summary>Set while a write is under way, and left set if it fails: storage may then hold either value.</summary>
    private bool isInDoubt;

    /// <summary>The value as last read or written, without waiting for storage; null if there is none.</summary>
    public T? Last
    {
        get
        {
            known ??= state.State;
            if (known.Format > Format)
            {
                throw new JobException(
                    JobError.Faulted,
                    $"The stored state has format {known.Format}, and this version reads up to {Format}. Upgrade OptCluster.");
            }

            return known.Value;
        }
    }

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
            // While this call waited, an earlier one may have stored its change too.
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
            known = state.State;
            isInDoubt = false;
        }

        // Changes that arrive during the write come after these, and stay pending.
        var applied = pending.Count;
        var value = pending.Aggregate(Last, (current, change) => change.Apply(current));
        if (!ReferenceEquals(value, Last))
        {
            var stored = new Stored<T> { Format = Format, Value = value };
            state.State = stored;
            isInDoubt = true;
            await (value is null ? state.ClearStateAsync() : state.WriteStateAsync());
            known = stored;
            isInDoubt = false;
        }

        pending.RemoveRange(0, applied);
    }

    /// <summary>Gives each call an identity of its own, since two calls may pass equal delegates.</summary>
    private sealed class Change(Func<T?, T?> apply)
    {
        public Func<T?, T?> Apply { get; } = apply;
    }
}
