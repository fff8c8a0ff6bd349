using System.Buffers;
using OptCluster.Evaluations;
using OptCluster.Input;
using static System.FormattableString;

namespace OptCluster.Programs.Protocol;

/// <summary>Sorts a program's standard output into answers and log, in bounded memory however much it prints.</summary>
internal sealed class Transcript(OutputLayout layout)
{
    private readonly ArrayBufferWriter<byte> line = new();
    private bool isTooLong;

    public LogTail Log { get; } = new();

    public Outcome? LastAnswer { get; private set; }

    public long Answers { get; private set; }

    public void Append(ReadOnlySpan<byte> output)
    {
        // A lone carriage return ends a line too, since a progress bar may stand before the answer.
        while (output.IndexOfAny((byte)'\n', (byte)'\r') is var end and >= 0)
        {
            Extend(output[..end]);
            EndLine();
            output = output[(end + 1)..];
        }

        Extend(output);
    }

    public void EndLine()
    {
        var text = line.WrittenSpan;
        var answer = isTooLong ? ReadTooLong(text) : Answer.Read(text, layout);
        if (answer is not null)
        {
            LastAnswer = answer;
            Answers++;
        }
        else if (!text.IsEmpty)
        {
            Log.Append(text);
            Log.Append("\n"u8);
        }

        line.ResetWrittenCount();
        isTooLong = false;
    }

    /// <summary>A line that was cut is a failed answer if it starts like a JSON object, and otherwise log.</summary>
    private static Outcome? ReadTooLong(ReadOnlySpan<byte> text) => text[0] == '{'
        ? Outcome.Failed(Invariant($"the answer is longer than the limit of {Limits.ProgramLineBytes:N0} bytes"))
        : null;

    private void Extend(ReadOnlySpan<byte> text)
    {
        var room = Limits.ProgramLineBytes - line.WrittenCount;
        isTooLong |= text.Length > room;
        line.Write(text[..Math.Min(text.Length, room)]);
    }
}
