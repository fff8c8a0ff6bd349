using System.Numerics;

namespace OptCluster.Formulas.Evaluation;

/// <summary>
/// The steps that compute some terms, and where the results are stored. Threads share a plan, and each runs it in its
/// own <see cref="Workspace"/>.
/// </summary>
/// <remarks>The steps are compiled for the first workspace, since many commands read a job and score nothing.</remarks>
internal sealed record Plan(Lazy<Step[]> Steps, Operand[] Results, double[] Constants, int Slots)
{
    /// <summary>Every result's elements at one point.</summary>
    public double[][] Evaluate(ReadOnlySpan<double> inputs)
    {
        var workspace = new Workspace(this);
        for (var i = 0; i < inputs.Length; i++)
        {
            workspace.Slots[i] = Vector.Create(inputs[i]);
        }

        workspace.Run();
        return Array.ConvertAll(Results, ElementsOf);

        double[] ElementsOf(Operand result) =>
            [.. Enumerable.Range(0, result.Length).Select(element => workspace.Read(result, element, lane: 0))];
    }
}
