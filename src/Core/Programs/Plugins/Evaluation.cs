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
    private readonly IReadOnlyList<Variable> variables;
    private readonly OutputLayout layout;
    private readonly double[] values;
    private readonly double[] outputs;

    /// <summary>The values are as <see cref="InputLayout.Complete"/> gives them.</summary>
    internal Evaluation(InputLayout inputs, OutputLayout layout, double[] values, string folder, CancellationToken cancellation)
    {
        variables = inputs.Variables;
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

    /// <summary>Whether a variable's <c>when</c> holds. A variable without one is always active.</summary>
    public bool IsActive(string name) => !Find(name).IsBlankIn(values);

    /// <summary>The value of a real, an integer, a boolean or a choice among numbers. NaN if it is inactive.</summary>
    public double Number(string name)
    {
        var variable = Find(name, isArray: false);
        return ToNumber(variable, values[variable.Offset]);
    }

    /// <summary>The value of an integer, or of a choice among whole numbers. It must be active.</summary>
    public long WholeNumber(string name) => IsActive(name)
        ? ExactInteger.From(Number(name), name)
        : throw new ArgumentException($"'{name}' is inactive at this point: ask IsActive first.");

    /// <summary>The value of a boolean or a binary variable; false if it is inactive.</summary>
    public bool Flag(string name) => ToFlag(Number(name), name);

    /// <summary>The value of a choice, as the job spells it; empty if it is inactive.</summary>
    public string Text(string name)
    {
        var variable = Find(name, isArray: false);
        return ToText(variable, values[variable.Offset]);
    }

    /// <summary>The same as <see cref="Numbers"/>, for an array of choices.</summary>
    public string[] Texts(string name) => ElementsOf(name, ToText);

    /// <summary>A copy of the values of an array; empty if it is inactive. A matrix is given row after row.</summary>
    public double[] Numbers(string name) => ElementsOf(name, ToNumber);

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

    internal static bool ToFlag(double number, string name) => number is 0 or 1 or double.NaN
        ? number == 1
        : throw new ArgumentException(FormattableString.Invariant($"'{name}' holds {number}, which is neither true nor false."));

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

    private static double ToNumber(Variable variable, double value)
    {
        if (variable.Kind != VariableKind.Choice || double.IsNaN(value))
        {
            return value;
        }

        return variable.Choices[(int)value].Number
            ?? throw new ArgumentException($"'{variable.Name}' is a text: read it with {(variable.IsArray ? "Texts" : "Text")}.");
    }

    private static string ToText(Variable variable, double value) => double.IsNaN(value) ? "" : ValueText.Of(variable, value);

    private T[] ElementsOf<T>(string name, Func<Variable, double, T> convert)
    {
        var variable = Find(name, isArray: true);
        var elements = new T[variable.IsBlankIn(values) ? 0 : variable.Size];
        for (var i = 0; i < elements.Length; i++)
        {
            elements[i] = convert(variable, values[variable.Offset + i]);
        }

        return elements;
    }

    private Variable Find(string name)
    {
        if (variables.FirstOrDefault(variable => variable.Name == name) is { } found)
        {
            return found;
        }

        var names = string.Join(", ", variables.Select(variable => variable.Name));
        throw new ArgumentException($"'{name}' is not one of the job's variables: {names}.");
    }

    private Variable Find(string name, bool isArray)
    {
        var found = Find(name);
        if (found.IsArray != isArray)
        {
            throw new ArgumentException(found.IsArray
                ? $"'{name}' is an array: read it with Numbers or WholeNumbers."
                : $"'{name}' is not an array: read it with Number, WholeNumber or Text.");
        }

        return found;
    }
}
