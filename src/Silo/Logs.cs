using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace OptCluster.Silo;

internal static class Logs
{
    public static LogLevel? LevelNamed(string? name) =>
        Enum.TryParse<LogLevel>(name, ignoreCase: true, out var level) && Enum.IsDefined(level) ? level : null;

    /// <summary>For a console, whose standard error is its user's: nothing is printed unless the variable asks for it.</summary>
    public static void KeepQuiet(this ILoggingBuilder logging)
    {
        if (LevelNamed(Environment.GetEnvironmentVariable("OPTCLUSTER_LOG_LEVEL")) is { } level)
        {
            logging.Print(level);
        }
        else
        {
            logging.Filter(LogLevel.Information);
        }
    }

    /// <summary>Writes a line an event to standard error.</summary>
    public static void Print(this ILoggingBuilder logging, LogLevel level)
    {
        logging.Filter(level);
        logging.AddSimpleConsole(format =>
        {
            format.SingleLine = true;
            format.UseUtcTimestamp = true;
            format.TimestampFormat = "yyyy-MM-dd'T'HH':'mm':'ss.fff'Z' ";
            format.ColorBehavior = Console.IsErrorRedirected ? LoggerColorBehavior.Disabled : LoggerColorBehavior.Default;
        });
        logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
    }

    // Orleans says far more than we do at each level, so it is held one level back.
    private static void Filter(this ILoggingBuilder logging, LogLevel level) =>
        logging.SetMinimumLevel(level < LogLevel.Warning ? level + 1 : level).AddFilter("OptCluster", level);
}
