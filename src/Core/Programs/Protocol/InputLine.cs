using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using OptCluster.Model;

namespace OptCluster.Programs.Protocol;

/// <summary>Writes a point as the line of JSON that a program reads.</summary>
internal static class InputLine
{
    private static readonly JsonWriterOptions Verbatim =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true };

    public static ReadOnlyMemory<byte> Of(SearchSpace space, double[] values)
    {
        var estimatedBytes = 256 + (32 * values.Length);
        var line = new ArrayBufferWriter<byte>(estimatedBytes);
        using (var json = new Utf8JsonWriter(line, Verbatim))
        {
            json.WriteStartObject();
            foreach (var variable in space.Variables)
            {
                json.WritePropertyName(variable.Name);
                Write(json, variable, values.AsSpan(variable.Offset, variable.Size));
            }

            json.WriteEndObject();
        }

        line.Write("\n"u8);
        return line.WrittenMemory;
    }

    private static void Write(Utf8JsonWriter json, Variable variable, ReadOnlySpan<double> elements)
    {
        if (!variable.IsArray)
        {
            Write(json, variable, elements[0]);
            return;
        }

        json.WriteStartArray();
        foreach (var element in elements)
        {
            Write(json, variable, element);
        }

        json.WriteEndArray();
    }

    private static void Write(Utf8JsonWriter json, Variable variable, double value)
    {
        switch (variable.Kind)
        {
            case VariableKind.Real:
                json.WriteNumberValue(value);
                break;
            case VariableKind.Choice when variable.Choices[(int)value].Number is { } number:
                json.WriteNumberValue(number);
                break;
            case VariableKind.Choice:
                json.WriteStringValue(variable.Choices[(int)value].Text);
                break;
            default:
                json.WriteNumberValue((long)value);
                break;
        }
    }
}
