using System.Globalization;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace OptCluster.Silo.Logging;

/// <summary>
/// Writes each event as one line. Faults are routine in a cluster, so a line shows the cause,
/// and the stack only when debugging.
/// </summary>
internal sealed class LogLines(bool withStacks) : ConsoleFormatter(FormatName)
{
    public const string FormatName = "lines";

    public override void Write<TState>(
        in LogEntry<TState> logEntry,
        IExternalScopeProvider? scopeProvider,
        TextWriter textWriter)
    {
        var time = DateTime.UtcNow.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);
        var message = logEntry.Formatter(logEntry.State, logEntry.Exception);
        var source = logEntry.Category.StartsWith("OptCluster", StringComparison.Ordinal) ? "" : $"[{logEntry.Category}] ";
        var cause = logEntry.Exception is { } fault ? $" ({Describe(fault)})" : "";

        // A message may quote a user's program, which must neither steer a terminal nor forge a line.
        var text = string.Concat($"{source}{message}{cause}".Select(letter => char.IsControl(letter) ? ' ' : letter));
        textWriter.WriteLine($"{time} {logEntry.LogLevel.ToString().ToLowerInvariant()}: {text}");
    }

    private string Describe(Exception fault) => withStacks ? fault.ToString() : fault.GetBaseException().Message;
}
