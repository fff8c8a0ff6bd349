using OptCluster.Evaluations;
using OptCluster.Input;

namespace OptCluster.Programs;

/// <summary>
/// The user's own code, a program or a plugin, as a job describes it. Nothing of it is loaded or run before <see cref="Open"/>.
/// </summary>
internal abstract record UserCode(InputLayout Inputs, OutputLayout Layout)
{
    public static readonly TimeSpan DefaultTimeout = TimeSpan.FromHours(1);

    public IReadOnlyList<JobFile> Files { get; init; } = [];

    public TimeSpan Timeout { get; init; } = DefaultTimeout;

    /// <summary>Whether equal points have equal outputs, so that one call serves them all.</summary>
    public bool Caches { get; init; } = true;

    /// <summary>What a message calls the code at the start of a sentence, such as "The program".</summary>
    public abstract string Title { get; }

    public string TimeoutText => FormattableString.Invariant($"{Timeout.TotalSeconds:0.###} s");

    /// <summary>Prepares to run in one slot. The first evaluation does the starting or loading.</summary>
    public IRunner Open(ProgramHost programHost, WorkingFolder folder) => new Completing(Inputs, OpenRunner(programHost, folder));

    /// <summary>This runner is given points as <see cref="InputLayout.Complete"/> makes them.</summary>
    protected abstract IRunner OpenRunner(ProgramHost programHost, WorkingFolder folder);

    /// <summary>Inputs follow from the variables, so they are worked out in the slot, and never queued or journaled.</summary>
    private sealed class Completing(InputLayout inputs, IRunner runner) : IRunner
    {
        public Outcome Run(double[] values, CancellationToken cancellation)
        {
            var point = inputs.Complete(values, out var failure);
            return failure is null ? runner.Run(point, cancellation) : Outcome.Failed(failure);
        }

        public void Dispose() => runner.Dispose();
    }
}
