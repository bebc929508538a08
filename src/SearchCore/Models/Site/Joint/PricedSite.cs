namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>One site, and its priced cost.</summary>
internal sealed record PricedSite(int[] Cells, double Cost, int Columns)
{
    public SiteBox Box { get; } = SiteBox.Of(Cells, Columns);

    public CellRun[] Runs { get; } = [.. CellRun.Of(Cells, Columns)];
}
