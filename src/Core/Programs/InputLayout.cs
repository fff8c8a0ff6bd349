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
    public double[] Complete(ReadOnlySpan<double> values)
    {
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

        // An index out of range leaves some number in the result, which must not pass for a value.
        double Read(Operand result, int element) => workspace.HasFailed ? double.NaN : workspace.Read(result, element, 0) + 0.0;

        return [.. point, .. plan.Results.SelectMany(result => Enumerable.Range(0, result.Length), Read)];
    }

    /// <summary>The first input that cannot be sent, at a point from <see cref="Complete"/>.</summary>
    public Variable? FirstNotFinite(double[] point) => Variables.Skip(space.Variables.Count)
        .FirstOrDefault(input => !point.Skip(input.Offset).Take(input.Size).All(double.IsFinite));
}
