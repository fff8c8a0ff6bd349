using System.CommandLine;
using System.Globalization;

namespace OptCluster.Silo.Settings;

/// <summary>A command-line flag that falls back on its <c>OPTCLUSTER_*</c> variable.</summary>
internal sealed class Flag
{
    private readonly string variable;

    /// <param name="valueName">What the help calls its value; null for a switch.</param>
    public Flag(string name, string? valueName, string description)
    {
        variable = "OPTCLUSTER_" + name.TrimStart('-').Replace('-', '_').ToUpperInvariant();

        // The variable is not the option's default value, which the help would print, password and all.
        Option = valueName is null ? new Option<bool>(name) : new Option<string>(name) { HelpName = valueName };
        Option.Description = $"{description} [{variable}]";
    }

    public Option Option { get; }

    /// <summary>The value from the command line, or else from the variable; null if neither gives one.</summary>
    public string? Text(ParseResult given)
    {
        if (given.GetResult(Option) is { Implicit: false } result)
        {
            return Option is Option<bool> ? result.GetValueOrDefault<bool>().ToString() : result.GetValueOrDefault<string>();
        }

        var text = Environment.GetEnvironmentVariable(variable)?.Trim();
        return string.IsNullOrEmpty(text) ? null : text;
    }

    public int? Number(ParseResult given, int least, int most)
    {
        if (Text(given) is not { } text)
        {
            return null;
        }

        var isWhole = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number);
        if (!isWhole || number < least || number > most)
        {
            throw Mistake(given, FormattableString.Invariant($"a whole number from {least} to {most}"));
        }

        return number;
    }

    public bool IsOn(ParseResult given) => Text(given)?.ToUpperInvariant() switch
    {
        "TRUE" or "1" or "YES" or "ON" => true,
        null or "FALSE" or "0" or "NO" or "OFF" => false,
        _ => throw Mistake(given, "true or false"),
    };

    /// <summary>
    /// Blames the flag or the variable, whichever gave the value. It quotes the value, and so is not for secrets.
    /// </summary>
    public InputException Mistake(ParseResult given, string required)
    {
        var source = given.GetResult(Option) is { Implicit: false } ? Option.Name : variable;
        return new InputException($"{source} must be {required}, but is '{Text(given)}'.");
    }
}
