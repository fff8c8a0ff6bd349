using System.Numerics;
using OptCluster.Formulas.Evaluation;
using OptCluster.Formulas.Terms;
using OptCluster.Model;

namespace OptCluster.Programs;

/// <summary>A value under <c>let</c> that the user's code is given, described as if it were a variable.</summary>
internal sealed record LetInput(Variable Variable, Term Term);

/// <summary>What a program or plugin is given, laid end to end: the variables, and then its <c>inputs</c>.</summary>
internal sealed class InputLayout
{
    private readonly SearchSpace space;
    private readonly Plan? plan;

    public InputLayout(SearchSpace space, IReadOnlyList<LetInput> lets)
    {
        this.space = space;
        plan = lets.Count == 0 ? null : Planner.Interpret([.. lets.Select(each => each.Term)], space.Dimensions);
        List<Variable> placed = [.. space.Variables];
        foreach (var each in lets)
        {
            placed.Add(each.Variable with { Offset = placed[^1].Offset + placed[^1].Size });
        }

        Variables = placed;
    }

    public IReadOnlyList<Variable> Variables { get; }

    /// <summary>A decoded point with NaN for its inactive elements, followed by the values of the inputs.</summary>
    /// <param name="values">The decoded point.</param>
    /// <param name="failure">Why the point must not be sent; null if it may be.</param>
    public double[] Complete(ReadOnlySpan<double> values, out string? failure)
    {
        failure = space.Conditions?.FailureAt(values);
        var point = space.BlankInactive(values);
        if (plan is null)
        {
            return point;
        }

        var workspace = new Workspace(plan);
        for (var i = 0; i < space.Dimensions; i++)
        {
            workspace.Slots[i] = Vector.Create(values[i]);
        }

        workspace.Run();
        double Read(Operand result, int element) => workspace.Read(result, element, 0) + 0.0;

        double[] whole = [.. point, .. plan.Results.SelectMany(result => Enumerable.Range(0, result.Length), Read)];
        failure ??= workspace.FailureOf(0) is { } cause ? $"in an input, {cause}" : NameNotFinite(whole);
        return whole;
    }

    private string? NameNotFinite(double[] point) => Variables.Skip(space.Variables.Count)
        .Where(input => !point.Skip(input.Offset).Take(input.Size).All(double.IsFinite))
        .Select(input => $"the input '{input.Name}' is NaN or infinite")
        .FirstOrDefault();
}
