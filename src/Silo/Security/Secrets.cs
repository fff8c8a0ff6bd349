using System.Text.RegularExpressions;

namespace OptCluster.Silo.Security;

internal static partial class Secrets
{
    /// <summary>
    /// Blanks the passwords in a message that quotes what the user typed,
    /// such as a database's address after a misspelt flag.
    /// </summary>
    public static string Hide(string message) => Password().Replace(message, "***");

    // The password of a URL, up to its last @, or all that follows a password's keyword in a connection string.
    [GeneratedRegex(
        @"(?<=postgres(ql)?://[^:/\s]*:).*(?=@)|(?<=(password|\bpwd|\bpsw)\s*=).*",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Password();
}
