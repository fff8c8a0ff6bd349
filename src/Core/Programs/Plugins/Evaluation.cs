using System.Text;
using OptCluster.Evaluations;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Programs;
using OptCluster.Programs.Protocol;

namespace OptCluster;

/// <summary>
/// One point to be scored by a plugin or a delegate, and the place for its outputs. It is valid only during the call.
/// </summary>
/// <remarks>
/// A name that the job does not have, or a value asked for as the wrong kind, is an <see cref="ArgumentException"/>.
/// </remarks>
public sealed class Evaluation
{
    private readonly SearchSpace space;
    private readonly OutputLayout layout;
    private readonly double[] values;
    private readonly double[] outputs;

    internal Evaluation(SearchSpace space, OutputLayout layout, double[] values, string folder, CancellationToken cancellation)
    {
        this.space = space;
        this.layout = layout;
        this.values = values;
        outputs = layout.Blank();
        Folder = folder;
        Cancellation = cancellation;
    }

    /// <summary>
    /// For a plugin, its slot's own working folder, which holds the job's files. For a delegate, the current directory.
    /// </summary>
    public string Folder { get; }

    /// <summary>Signals that the result is no longer wanted, after a time-out or because the job has stopped.</summary>
    public CancellationToken Cancellation { get; }

    /// <summary>The value of a real, an integer or a choice among numbers.</summary>
    public double Number(string name)
    {
        var variable = Find(name, isArray: false);
        var value = values[variable.Offset];
        if (variable.Kind != VariableKind.Choice)
        {
            return value;
        }

        return variable.Choices[(int)value].Number ?? throw new ArgumentException($"'{name}' is a text: read it with Text.");
    }

    /// <summary>The value of an integer, or of a choice among whole numbers.</summary>
    public long WholeNumber(string name) => ExactInteger.From(Number(name), name);

    /// <summary>The value of a choice, as the job spells it.</summary>
    public string Text(string name)
    {
        var variable = Find(name, isArray: false);
        return ValueText.Of(variable, values[variable.Offset]);
    }

    /// <summary>A copy of the values of an array.</summary>
    public double[] Numbers(string name)
    {
        var variable = Find(name, isArray: true);
        return values[variable.Offset..(variable.Offset + variable.Size)];
    }

    /// <summary>The values of a permutation, or of an array of integers.</summary>
    public long[] WholeNumbers(string name) => Array.ConvertAll(Numbers(name), number => ExactInteger.From(number, name));

    /// <summary>Sets an output: one number, or all the numbers of an array. NaN or an infinity fails the evaluation.</summary>
    public void Report(string name, params ReadOnlySpan<double> numbers)
    {
        var output = Array.Find(layout.Outputs, output => output.Name == name)
            ?? throw new ArgumentException($"'{name}' is not one of the job's outputs: {layout.Names}.");
        if (numbers.Length != output.Size)
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"The output '{name}' has size {output.Size}, but was given {numbers.Length} numbers."));
        }

        numbers.CopyTo(outputs.AsSpan(output.Offset));
    }

    /// <summary>
    /// Calls the user's code. Whatever goes wrong in it becomes the outcome's error, which calls it <paramref name="codeName"/>.
    /// </summary>
    internal Outcome PassTo(Action<Evaluation> evaluate, string codeName)
    {
        try
        {
            evaluate(this);
        }
        catch (Exception error)
        {
            var message = LogTail.Printable(Encoding.UTF8.GetBytes(error.Message));
            return Outcome.Failed($"{codeName} threw {error.GetType().Name}: {message}");
        }

        return layout.FirstNotFinite(outputs) is { } output
            ? Outcome.Failed($"the output '{output.Name}' is unreported, NaN or infinite")
            : new Outcome(outputs);
    }

    private Variable Find(string name, bool isArray)
    {
        var found = space.Variables.FirstOrDefault(variable => variable.Name == name);
        if (found is null)
        {
            var names = string.Join(", ", space.Variables.Select(variable => variable.Name));
            throw new ArgumentException($"'{name}' is not one of the job's variables: {names}.");
        }

        if (found.IsArray != isArray)
        {
            throw new ArgumentException(found.IsArray
                ? $"'{name}' is an array: read it with Numbers or WholeNumbers."
                : $"'{name}' is not an array: read it with Number, WholeNumber or Text.");
        }

        return found;
    }
}
