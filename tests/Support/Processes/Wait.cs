using System.Diagnostics;

namespace OptCluster.Tests.Support.Processes;

internal static class Wait
{
    /// <summary>Generous, since it is only reached by a failure.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);

    public static Task Until(string what, Func<bool> holds) => Until(what, () => Task.FromResult(holds()));

    public static Task Until(string what, Func<Task<bool>> holds) => For(what, holds, held => held);

    /// <summary>Reads a value again and again, and returns the first that is acceptable.</summary>
    public static async Task<T> For<T>(string what, Func<Task<T>> read, Func<T, bool> accept)
    {
        var waiting = Stopwatch.StartNew();
        while (true)
        {
            var value = await read();
            if (accept(value))
            {
                return value;
            }

            if (waiting.Elapsed > Limit)
            {
                throw new TimeoutException($"Gave up waiting for {what}. Last seen: {value}");
            }

            await Task.Delay(Poll);
        }
    }
}
