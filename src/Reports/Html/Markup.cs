using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace OptCluster.Reports.Html;

/// <summary>
/// A piece of HTML. Whatever is put into one is escaped unless it is markup already, so users' text can only ever be text.
/// </summary>
internal sealed class Markup
{
    private readonly string html;

    private Markup(string html) => this.html = html;

    public static Markup Empty { get; } = new("");

    public static Markup Of(ref Template template) => new(template.Text.ToString());

    public static Markup Join(IEnumerable<Markup> pieces) => new(string.Concat(pieces.Select(piece => piece.html)));

    /// <summary>A style sheet or a script of our own, from this assembly.</summary>
    public static Markup Asset(string name)
    {
        var stream = typeof(Markup).Assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(name);
        using var reader = new StreamReader(stream);
        return new Markup(reader.ReadToEnd());
    }

    public override string ToString() => html;

    /// <summary>Builds the argument of <see cref="Of"/>: literal parts stay as they are, and text in holes is escaped.</summary>
    [InterpolatedStringHandler]
    internal readonly struct Template(int literalLength, int formattedCount)
    {
        public StringBuilder Text { get; } = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string literal) => Text.Append(literal);

        public void AppendFormatted(string? text) => Text.Append(WebUtility.HtmlEncode(text));

        public void AppendFormatted(double number, string? format = null) =>
            Text.Append(number.ToString(format, CultureInfo.InvariantCulture));

        public void AppendFormatted(Markup markup) => Text.Append(markup.html);

        public void AppendFormatted(IEnumerable<Markup> pieces) => Text.Append(Join(pieces).html);
    }
}
