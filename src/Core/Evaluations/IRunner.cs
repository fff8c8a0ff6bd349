namespace OptCluster.Evaluations;

/// <summary>A job's program or plugin at work in one slot, for one evaluation at a time.</summary>
internal interface IRunner : IDisposable
{
    /// <summary>Blocks until the evaluation succeeds, fails or times out.</summary>
    /// <exception cref="UnrunnableException">The code cannot work on this machine.</exception>
    /// <exception cref="OperationCanceledException">The evaluation was cancelled, and has been stopped.</exception>
    Outcome Run(double[] values, CancellationToken cancellation);
}

/// <summary>Opens a runner for each slot that needs one.</summary>
/// <param name="Title">What a message calls the code at the start of a sentence, such as "The program".</param>
internal sealed record RunnerFactory(string Title, Func<IRunner> Open);
