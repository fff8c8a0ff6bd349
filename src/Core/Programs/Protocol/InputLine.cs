using System.Buffers;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using OptCluster.Model;

namespace OptCluster.Programs.Protocol;

/// <summary>Writes a point as the line of JSON that a program reads.</summary>
internal static class InputLine
{
    private static readonly JsonWriterOptions Verbatim =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true };

    /// <summary>The point is as <see cref="InputLayout.Complete"/> gives it.</summary>
    public static ReadOnlyMemory<byte> Of(InputLayout inputs, double[] point)
    {
        var estimatedBytes = 256 + (32 * point.Length);
        var line = new ArrayBufferWriter<byte>(estimatedBytes);
        using (var json = new Utf8JsonWriter(line, Verbatim))
        {
            json.WriteStartObject();
            foreach (var variable in inputs.Variables)
            {
                json.WritePropertyName(variable.Name);
                WriteVariable(json, variable, point);
            }

            json.WriteEndObject();
        }

        line.Write("\n"u8);
        return line.WrittenMemory;
    }

    private static void WriteVariable(Utf8JsonWriter json, Variable variable, double[] point)
    {
        if (!variable.IsArray || variable.IsBlankIn(point))
        {
            WriteElement(json, variable, 0, point);
        }
        else if (variable.Columns == 0)
        {
            WriteRow(json, variable, 0, variable.Size, point);
        }
        else
        {
            json.WriteStartArray();
            for (var first = 0; first < variable.Size; first += variable.Columns)
            {
                WriteRow(json, variable, first, variable.Columns, point);
            }

            json.WriteEndArray();
        }
    }

    private static void WriteRow(Utf8JsonWriter json, Variable variable, int first, int length, double[] point)
    {
        json.WriteStartArray();
        for (var element = first; element < first + length; element++)
        {
            WriteElement(json, variable, element, point);
        }

        json.WriteEndArray();
    }

    private static void WriteElement(Utf8JsonWriter json, Variable variable, int element, double[] point)
    {
        var value = point[variable.Offset + element];
        switch (variable.Kind)
        {
            case var _ when double.IsNaN(value):
                json.WriteNullValue();
                break;
            case var _ when variable.IsBoolean:
                json.WriteBooleanValue(value != 0);
                break;
            case VariableKind.Real:
                // Equal bounds were once the only way to fix a number, also a whole one.
                var hasEqualBounds = !variable.IsFixed && variable.Min[element] == variable.Max[element];
                WriteNumber(json, value, variable.IsSentAsReal && !hasEqualBounds);
                break;
            case VariableKind.Choice when variable.Choices[(int)value] is { Number: { } number } choice:
                WriteNumber(json, number, choice.IsSentAsReal);
                break;
            case VariableKind.Choice:
                json.WriteStringValue(variable.Choices[(int)value].Text);
                break;
            default:
                json.WriteNumberValue((long)value);
                break;
        }
    }

    /// <summary>Python and others read <c>1</c> as an integer, which a library may take for a count instead of a share.</summary>
    private static void WriteNumber(Utf8JsonWriter json, double number, bool asReal)
    {
        if (asReal && double.IsInteger(number))
        {
            var text = number.ToString(CultureInfo.InvariantCulture);
            json.WriteRawValue(text.Contains('E') ? text : $"{text}.0", skipInputValidation: true);
        }
        else
        {
            json.WriteNumberValue(number);
        }
    }
}
