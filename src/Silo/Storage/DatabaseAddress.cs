using System.Globalization;
using System.Text.RegularExpressions;
using Npgsql;

namespace OptCluster.Silo.Storage;

/// <summary>Where a cluster's database is. Neither its text nor any complaint about it shows the password.</summary>
internal sealed partial class DatabaseAddress
{
    private const int DefaultPoolSize = 10;

    /// <summary>The parameters of a URL that Npgsql knows by another name.</summary>
    private static readonly Dictionary<string, string> Keywords = new(StringComparer.OrdinalIgnoreCase)
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["gssencmode"] = "GSS Encryption Mode",
    };

    private readonly NpgsqlConnectionStringBuilder settings;

    private DatabaseAddress(NpgsqlConnectionStringBuilder settings) => this.settings = settings;

    public string ConnectionString => settings.ConnectionString;

    /// <summary>Reads a <c>postgres://</c> URL or an Npgsql connection string.</summary>
    public static DatabaseAddress Parse(string text)
    {
        try
        {
            text = text.Trim();
            var url = Url().Match(text);
            var settings = url.Success ? FromUrl(url) : new NpgsqlConnectionStringBuilder(text);
            if (!IsPlausible(settings))
            {
                throw Malformed();
            }

            return new DatabaseAddress(WithDefaults(settings));
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
        {
            // The parser's own message quotes what it could not read, which may be the password.
            throw Malformed();
        }
    }

    public override string ToString() =>
        FormattableString.Invariant($"{settings.Host}:{settings.Port}/{settings.Database ?? settings.Username}");

    private static NpgsqlConnectionStringBuilder FromUrl(Match url)
    {
        string? Part(string name) => url.Groups[name].Length > 0 ? Uri.UnescapeDataString(url.Groups[name].Value) : null;

        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = Part("host") ?? "localhost",
            Port = Part("port") is { } port ? int.Parse(port, CultureInfo.InvariantCulture) : NpgsqlConnection.DefaultPort,
            Username = Part("user"),
            Password = Part("password"),
            Database = Part("database"),
        };
        foreach (var parameter in url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (parameter.Split('=', 2) is not [var name, var escaped])
            {
                throw Malformed();
            }

            var keyword = Keywords.GetValueOrDefault(name, name.Replace('_', ' '));
            var value = Uri.UnescapeDataString(escaped);

            // Npgsql spells modes such as verify-full without the hyphen.
            settings[keyword] = name == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value;
        }

        return settings;
    }

    // Settings that are separated by spaces, as for psql, would be read as part of the name of the host, the user or the
    // database. Those names are shown, so one with an '=' is refused.
    private static bool IsPlausible(NpgsqlConnectionStringBuilder settings) =>
        !string.IsNullOrWhiteSpace(settings.Host)
        && !$"{settings.Host}{settings.Username}{settings.Database}".Contains('=', StringComparison.Ordinal)
        && settings.Port <= ushort.MaxValue
        && settings.MinPoolSize <= settings.MaxPoolSize;

    private static NpgsqlConnectionStringBuilder WithDefaults(NpgsqlConnectionStringBuilder settings)
    {
        settings.ApplicationName ??= "optcluster";
        settings.PersistSecurityInfo = false;
        if (!settings.ShouldSerialize("Maximum Pool Size"))
        {
            // The driver's default is all that a default server allows, which one silo with many islands would take.
            settings.MaxPoolSize = Math.Max(DefaultPoolSize, settings.MinPoolSize);
        }

        if (!settings.ShouldSerialize("GSS Encryption Mode"))
        {
            // Merely trying it prints an error wherever Kerberos is not installed.
            settings.GssEncryptionMode = GssEncryptionMode.Disable;
        }

        return settings;
    }

    private static InputException Malformed() => new(
        "--db (or OPTCLUSTER_DB) must be like postgres://USER:PASSWORD@HOST:5432/DATABASE?sslmode=require, "
        + "or like 'Host=HOST;Username=USER;Password=PASSWORD;Database=DATABASE'. "
        + "The value is not shown, since it may hold a password.");

    // The user and password run to the last @, so that no part of a password with an unescaped @ is shown as the host.
    [GeneratedRegex(
        @"^postgres(ql)?://((?<user>[^:/?]*)(:(?<password>.*))?@)?"
        + @"(\[(?<host>[^\]]+)\]|(?<host>[^:/?@]*))(:(?<port>[0-9]+))?(/(?<database>[^?@]*))?(\?(?<query>[^@]*))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Url();
}
