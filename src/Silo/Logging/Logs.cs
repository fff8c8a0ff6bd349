using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace OptCluster.Silo.Logging;

internal static class Logs
{
    public static LogLevel? LevelNamed(string? name) =>
        Enum.TryParse<LogLevel>(name, ignoreCase: true, out var level) && Enum.IsDefined(level) ? level : null;

    /// <summary>Prints nothing unless the variable asks for it, since a console's standard error is for its user.</summary>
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

    /// <summary>Writes each event to standard error, as one line.</summary>
    public static void Print(this ILoggingBuilder logging, LogLevel level)
    {
        logging.Filter(level);
        logging.Services.AddSingleton<ConsoleFormatter>(new LogLines(withStacks: level < LogLevel.Information));
        logging.AddConsole(console =>
        {
            console.FormatterName = LogLines.FormatName;
            console.LogToStandardErrorThreshold = LogLevel.Trace;
        });
    }

    private static void Filter(this ILoggingBuilder logging, LogLevel level)
    {
        // Orleans logs far more than OptCluster does at each level, so below warnings it gets the next level up.
        var levelForOthers = level < LogLevel.Warning ? level + 1 : level;
        logging.SetMinimumLevel(levelForOthers).AddFilter("OptCluster", level);
        if (level is >= LogLevel.Information and < LogLevel.None)
        {
            // This category recommends the server garbage collector at every start.
            logging.AddFilter("Orleans.Runtime.Silo", LogLevel.Error);

            // This one repeats at every retry what a job reports once.
            logging.AddFilter("Orleans.Storage", LogLevel.Critical);
        }
    }
}
