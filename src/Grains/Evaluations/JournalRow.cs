using System.Data.Common;
using System.Runtime.InteropServices;
using OptCluster.Evaluations;

namespace OptCluster.Grains.Evaluations;

/// <summary>How an entry stands in the journal's table. Numbers are stored as their bits, so that a replay is exact.</summary>
internal static class JournalRow
{
    public const string Columns = "island, sequence, point, kind, inputs, outputs, error, seconds";
    public const string Parameters = "@island, @sequence, @point, @kind, @inputs, @outputs, @error, @seconds";

    private enum Kind
    {
        /// <summary>A call that serves every equal point. Only these are indexed by point.</summary>
        Shared = 0,
        Repeat = 1,
        Noisy = 2,
    }

    public static IReadOnlyList<string> Names { get; } = Columns.Split(", ");

    public static object[] ValuesOf(JournalEntry entry)
    {
        var (work, outcome, isRepeat) = entry;
        var kind = isRepeat ? Kind.Repeat : work.IsShared ? Kind.Shared : Kind.Noisy;
        return [work.Island, work.Sequence, work.Point, (int)kind, ToBytes(work.Values), ToBytes(outcome.Outputs), outcome.Error ?? "", outcome.Seconds];
    }

    public static JournalEntry Read(DbDataReader row)
    {
        var kind = (Kind)row.GetInt32(3);
        return new JournalEntry(
            new Work(row.GetInt32(0), row.GetInt64(1), ToNumbers(row, 4), IsShared: kind != Kind.Noisy),
            new Outcome(ToNumbers(row, 5), row.GetString(6) is { Length: > 0 } error ? error : null, row.GetDouble(7)),
            IsRepeat: kind == Kind.Repeat);
    }

    private static byte[] ToBytes(double[] numbers) => MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();

    private static double[] ToNumbers(DbDataReader row, int column) => MemoryMarshal.Cast<byte, double>(row.GetFieldValue<byte[]>(column)).ToArray();
}
