using System.Collections.Concurrent;
using System.Numerics;
using OptCluster.Formulas.Evaluation;
using OptCluster.Formulas.Terms;

namespace OptCluster.Model;

/// <summary>Runs the variables' <c>when</c> tests. All of a job's threads may use it at once.</summary>
internal sealed class Conditions
{
    private readonly Variable[] conditional;
    private readonly int dimensions;
    private readonly Plan plan;
    private readonly ConcurrentQueue<Workspace> idle = [];

    private Conditions(Variable[] conditional, int dimensions)
    {
        this.conditional = conditional;
        this.dimensions = dimensions;
        Term[] tests = [.. conditional.Select(variable => variable.When).OfType<Term>()];
        plan = Planner.Interpret(tests, dimensions);
        var inputs = Term.InOrder(tests).OfType<InputTerm>();
        Deciding = [.. inputs.SelectMany(input => Enumerable.Range(input.Offset, input.Length)).Distinct().Order()];
    }

    /// <summary>The genes that some test reads, in order.</summary>
    public int[] Deciding { get; }

    /// <summary>Terms that each read a conditional variable and its test, and so show which genes depend on which.</summary>
    public IEnumerable<Term> Links => conditional.Select(VariableTerms.ValueUnderCondition);

    /// <summary>Null if no variable has a condition.</summary>
    public static Conditions? Of(IEnumerable<Variable> variables, int dimensions) =>
        variables.Where(variable => variable.When is not null).ToArray() is [_, ..] conditional
            ? new Conditions(conditional, dimensions)
            : null;

    /// <summary>Gives each inactive element of some whole points its one value.</summary>
    public void Reset(Span<double> values) => Overwrite(values, withNaN: false);

    /// <summary>Sets each inactive element of some whole points to NaN.</summary>
    public void Blank(Span<double> values) => Overwrite(values, withNaN: true);

    private void Overwrite(Span<double> values, bool withNaN)
    {
        var workspace = idle.TryDequeue(out var used) ? used : new Workspace(plan);
        while (!values.IsEmpty)
        {
            var points = Math.Min(Vector<double>.Count, values.Length / dimensions);
            var numbers = workspace.Numbers;
            for (var lane = 0; lane < points; lane++)
            {
                foreach (var gene in Deciding)
                {
                    numbers[(gene * Vector<double>.Count) + lane] = values[(lane * dimensions) + gene];
                }
            }

            workspace.Run();
            for (var lane = 0; lane < points; lane++)
            {
                Overwrite(values.Slice(lane * dimensions, dimensions), workspace, lane, withNaN);
            }

            values = values[(points * dimensions)..];
        }

        idle.Enqueue(workspace);
    }

    private void Overwrite(Span<double> point, Workspace workspace, int lane, bool withNaN)
    {
        for (var i = 0; i < conditional.Length; i++)
        {
            var variable = conditional[i];
            for (var element = 0; element < variable.Size; element++)
            {
                // A lone test is read for every element.
                if (workspace.Read(plan.Results[i], element, lane) == 0)
                {
                    point[variable.Offset + element] = withNaN ? double.NaN : variable.InactiveValue(element);
                }
            }
        }
    }
}
