using System.Data.Common;
using System.Runtime.InteropServices;
using OptCluster.Evaluations;

namespace OptCluster.Grains.Evaluations;

/// <summary>An entry as a row of the journal's table. Numbers are stored as their bits, so that a replay is exact.</summary>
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
        var kind = isRepeat ? Kind.Repeat
            : work.IsShared ? Kind.Shared
            : Kind.Noisy;
        var inputs = ToBytes(work.Values);
        var outputs = ToBytes(outcome.Outputs);
        return [work.Island, work.Sequence, work.Point, (int)kind, inputs, outputs, outcome.Error ?? "", outcome.Seconds];
    }

    /// <summary>Reads a row that has the <see cref="Columns"/>, in their order.</summary>
    public static JournalEntry Read(DbDataReader row)
    {
        var kind = (Kind)row.GetInt32(3);
        var island = row.GetInt32(0);
        var sequence = row.GetInt64(1);
        var inputs = ToNumbers(row, 4);
        var outputs = ToNumbers(row, 5);
        var error = row.GetString(6);
        var seconds = row.GetDouble(7);
        return new JournalEntry(
            new Work(island, sequence, inputs, IsShared: kind != Kind.Noisy),
            new Outcome(outputs, error.Length > 0 ? error : null, seconds),
            IsRepeat: kind == Kind.Repeat);
    }

    private static byte[] ToBytes(double[] numbers) => MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();

    private static double[] ToNumbers(DbDataReader row, int column) =>
        MemoryMarshal.Cast<byte, double>(row.GetFieldValue<byte[]>(column)).ToArray();
}
