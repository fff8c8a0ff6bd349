using System.Buffers;
using OptCluster.Evaluations;
using OptCluster.Input;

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
        for (int end; (end = output.IndexOfAny((byte)'\n', (byte)'\r')) >= 0; output = output[(end + 1)..])
        {
            Extend(output[..end]);
            EndLine();
        }

        Extend(output);
    }

    public void EndLine()
    {
        var text = line.WrittenSpan;
        var answer = !isTooLong ? Answer.Read(text, layout)
            : text[0] == '{' ? Outcome.Failed(FormattableString.Invariant($"the answer is longer than the limit of {Limits.ProgramLineBytes:N0} bytes"))
            : null;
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

    private void Extend(ReadOnlySpan<byte> text)
    {
        var room = Limits.ProgramLineBytes - line.WrittenCount;
        isTooLong |= text.Length > room;
        line.Write(text[..Math.Min(text.Length, room)]);
    }
}
