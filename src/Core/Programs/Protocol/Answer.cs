using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using OptCluster.Evaluations;

namespace OptCluster.Programs.Protocol;

/// <summary>
/// Reads a line of a program's output. A JSON object or a number is an answer, even one that fails; anything else is log.
/// </summary>
internal static partial class Answer
{
    /// <summary>Null for a line that is not an answer.</summary>
    public static Outcome? Read(ReadOnlySpan<byte> line, OutputLayout layout)
    {
        line = line.Trim(" \t"u8);
        if (line.StartsWith(Encoding.UTF8.Preamble))
        {
            line = line[Encoding.UTF8.Preamble.Length..].TrimStart(" \t"u8);
        }

        if (line is [(byte)'{', .., (byte)'}'])
        {
            return ReadObject(line, layout) ?? ReadObject(WithNullForNonFinite(line), layout);
        }

        if (ReadNumber(line) is not { } number)
        {
            return null;
        }

        return layout.Width == 1
            ? ToOutcome([number], layout)
            : Outcome.Failed($"the program answered with a bare number, where a JSON object with {layout.Names} is required");
    }

    /// <summary>Null if the line is not a number. C's <c>inf</c> is read as NaN, which fails just as an infinity does.</summary>
    private static double? ReadNumber(ReadOnlySpan<byte> line)
    {
        // The parser would skip trailing zero bytes, and so read some lines of UTF-16 but not others.
        if (line is not [.., 0] && double.TryParse(line, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            return number;
        }

        return Ascii.EqualsIgnoreCase(line.TrimStart("+-"u8), "inf"u8) ? double.NaN : null;
    }

    private static Outcome ToOutcome(double[] numbers, OutputLayout layout) => layout.FirstNotFinite(numbers) is { } output
        ? Outcome.Failed($"the output '{output.Name}' is null, NaN or infinite")
        : new Outcome(numbers);

    private static Outcome? ReadObject(ReadOnlySpan<byte> line, OutputLayout layout)
    {
        JsonElement answer;
        try
        {
            answer = JsonElement.Parse(line);
        }
        catch (JsonException)
        {
            return null;
        }

        var numbers = new double[layout.Width];
        foreach (var output in layout.Outputs)
        {
            if (!TryFind(answer, output.Name, out var value))
            {
                return Outcome.Failed($"the output '{output.Name}' is missing from the answer {LogTail.Printable(line)}");
            }

            if (!TryCopy(value, numbers.AsSpan(output.Offset, output.Size)))
            {
                var required = output.IsArray ? FormattableString.Invariant($"a list of {output.Size} numbers") : "a number";
                return Outcome.Failed($"the output '{output.Name}' must be {required} in the answer {LogTail.Printable(line)}");
            }
        }

        return ToOutcome(numbers, layout);
    }

    private static bool TryFind(JsonElement answer, string name, out JsonElement value)
    {
        try
        {
            return answer.TryGetProperty(name, out value);
        }
        catch (InvalidOperationException)
        {
            // Another name holds half of a surrogate pair.
            value = default;
            return false;
        }
    }

    private static bool TryCopy(JsonElement value, Span<double> numbers)
    {
        if (value.ValueKind != JsonValueKind.Array)
        {
            numbers.Fill(double.NaN);
            return value.ValueKind == JsonValueKind.Null || (numbers.Length == 1 && TryConvert(value, out numbers[0]));
        }

        var count = 0;
        foreach (var element in value.EnumerateArray())
        {
            if (count == numbers.Length || !TryConvert(element, out numbers[count]))
            {
                return false;
            }

            count++;
        }

        return count == numbers.Length;
    }

    private static bool TryConvert(JsonElement value, out double number)
    {
        number = value.ValueKind switch
        {
            JsonValueKind.Number when value.TryGetDouble(out var parsed) => parsed,
            JsonValueKind.True => 1,
            JsonValueKind.False => 0,
            _ => double.NaN,
        };
        return value.ValueKind is not (JsonValueKind.String or JsonValueKind.Array or JsonValueKind.Object);
    }

    /// <summary>JSON has no NaN or infinity, but Python and C print them all the same. Quoted text is left alone.</summary>
    private static byte[] WithNullForNonFinite(ReadOnlySpan<byte> line)
    {
        var text = Encoding.UTF8.GetString(line);
        var replaced = TextOrNonFinite().Replace(text, match => match.Value[0] == '"' ? match.Value : "null");
        return Encoding.UTF8.GetBytes(replaced);
    }

    [GeneratedRegex("""
        "(?>[^"\\]|\\.)*"?|[+-]?(?:nan|inf(?:inity)?)
        """, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TextOrNonFinite();
}
