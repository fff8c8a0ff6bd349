namespace OptCluster.Programs;

/// <summary>A named result of a program or plugin, and where it stands among them all.</summary>
internal sealed record Output(string Name, int Size, bool IsArray, int Offset = 0);

/// <summary>The outputs of a program or plugin, laid end to end.</summary>
internal sealed class OutputLayout
{
    public const string DefaultName = "value";

    public OutputLayout(IEnumerable<Output> outputs)
    {
        List<Output> placed = [];
        foreach (var output in outputs)
        {
            placed.Add(output with { Offset = Width });
            Width += output.Size;
        }

        Outputs = [.. placed];
    }

    public static OutputLayout Default { get; } = new([new Output(DefaultName, 1, IsArray: false)]);

    public Output[] Outputs { get; }

    public int Width { get; }

    public string Names => string.Join(", ", Outputs.Select(output => output.Name));

    /// <summary>Numbers that are all NaN, which stands for an output that has not been given.</summary>
    public double[] Blank()
    {
        var numbers = new double[Width];
        Array.Fill(numbers, double.NaN);
        return numbers;
    }

    public Output? FirstNotFinite(double[] numbers)
    {
        var index = Array.FindIndex(numbers, static number => !double.IsFinite(number));
        return index < 0 ? null : Outputs.Last(output => output.Offset <= index);
    }
}
