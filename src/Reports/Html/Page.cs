using System.Security.Cryptography;
using System.Text;
using OptCluster.Jobs.Results;
using OptCluster.Reports.Text;

namespace OptCluster.Reports.Html;

/// <summary>The frame and the common parts of a report: one file, which loads nothing and runs no script but its own.</summary>
internal static class Page
{
    public const string FileName = "report.html";

    private const int MostRows = 200;

    public static string Of(string title, string subtitle, params Markup[] sections)
    {
        var script = Markup.Asset("report.js");
        var scriptHash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script.ToString())));
        var policy = Markup.Of($"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{scriptHash}'");
        return Markup.Of($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <title>{title} · OptCluster</title>
            <style>{Markup.Asset("report.css")}</style>
            </head>
            <body>
            <header><h1>{title}</h1><p>{subtitle}</p></header>
            <main>
            {sections}</main>
            <footer>Written by OptCluster {ResultBuilder.Version}</footer>
            <script>{script}</script>
            </body>
            </html>

            """).ToString();
    }

    /// <summary>A titled grid of cards; nothing, if every card is empty.</summary>
    public static Markup Section(string id, string title, params IEnumerable<Markup> cards)
    {
        var shown = cards.Where(card => card != Markup.Empty).ToList();
        return shown.Count > 0
            ? Markup.Of($"""<section id="{id}"><h2>{title}</h2><div class="cards">{shown}</div></section>{"\n"}""")
            : Markup.Empty;
    }

    public static Markup Card(string title, Markup body, string note = "", bool isWide = false)
    {
        var classes = isWide ? "card wide" : "card";
        var caption = note == "" ? Markup.Empty : Note(note);
        return Markup.Of($"""<div class="{classes}"><h3>{title}</h3>{caption}{body}</div>{"\n"}""");
    }

    public static Markup Note(string text) => Markup.Of($"""<p class="note">{text}</p>""");

    public static Markup Text(string? text) => Markup.Of($"{text}");

    public static Markup Table(string[] header, IEnumerable<string[]> rows) =>
        Table(header, rows.Select(row => row.Select(Text)));

    /// <summary>A long table is cut short, and says so.</summary>
    public static Markup Table(string[] header, IEnumerable<IEnumerable<Markup>> rows)
    {
        var all = rows.ToList();
        if (all.Count == 0)
        {
            return Markup.Empty;
        }

        var headings = header.Select(cell => Markup.Of($"<th>{cell}</th>"));
        var head = header.Length == 0 ? Markup.Empty : Markup.Of($"<thead><tr>{headings}</tr></thead>");
        var body = all.Take(MostRows).Select(TableRow);
        var hidden = all.Count - MostRows;
        var more = hidden > 0 ? Note($"… and {Figures.Count(hidden)} more, which are in result.json.") : Markup.Empty;
        return Markup.Of($"""<div class="scroll"><table>{head}<tbody>{body}</tbody></table></div>{more}""");
    }

    /// <summary>A bar that is filled to a share.</summary>
    public static Markup Bar(double share) =>
        Markup.Of($"""<span class="bar"><i style="width:{100 * Math.Clamp(share, 0, 1):0.#}%"></i></span>""");

    private static Markup TableRow(IEnumerable<Markup> row)
    {
        var cells = row.Select(cell => Markup.Of($"<td>{cell}</td>"));
        return Markup.Of($"<tr>{cells}</tr>");
    }
}
