using OptCluster.Reports.Html;

namespace OptCluster.Reports;

internal static class WarningCard
{
    /// <summary>Nothing, for a clean job.</summary>
    public static Markup Of(IReadOnlyList<JobWarning> warnings) => warnings.Count == 0
        ? Markup.Empty
        : Page.Card("Warnings", Markup.Of($"""<ul class="checks">{warnings.Select(ListItem)}</ul>"""), isWide: true);

    private static Markup ListItem(JobWarning warning) =>
        Markup.Of($"""<li class="doubtful"><strong>{warning.Code}</strong> {warning.Message}</li>""");
}
