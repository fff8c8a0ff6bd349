namespace OptCluster;

/// <summary>
/// What a job's <c>plugin</c> implements. The class must be public, with a constructor that takes no parameters.
/// Each slot has its own instance and its own static fields, and makes one call at a time.
/// If the class is <see cref="IDisposable"/>, it is disposed of with its job.
/// </summary>
public interface IObjective
{
    /// <summary>Reads a point's variables, and reports every output. An exception fails this evaluation alone.</summary>
    void Evaluate(Evaluation evaluation);
}
