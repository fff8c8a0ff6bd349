using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace OptCluster.Silo.Logging;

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
        logging.Services.AddSingleton<ConsoleFormatter>(new LogLines(withStacks: level < LogLevel.Information));
        logging.AddConsole(console => (console.FormatterName, console.LogToStandardErrorThreshold) = (LogLines.FormatName, LogLevel.Trace));
    }

    // Orleans says far more than we do at each level, so it is held one level back.
    private static void Filter(this ILoggingBuilder logging, LogLevel level)
    {
        logging.SetMinimumLevel(level < LogLevel.Warning ? level + 1 : level).AddFilter("OptCluster", level);
        if (level is >= LogLevel.Information and < LogLevel.None)
        {
            // The first urges a server's garbage collector at every start. The second repeats at every retry what a job reports once.
            logging.AddFilter("Orleans.Runtime.Silo", LogLevel.Error).AddFilter("Orleans.Storage", LogLevel.Critical);
        }
    }
}
