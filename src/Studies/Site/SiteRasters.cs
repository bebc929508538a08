using Siting.Formats;
using Siting.Formats.Rasters;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Lists;

namespace Siting.Studies.Site;

/// <summary>The sites as cells of the problem's grid.</summary>
internal sealed class SiteRasters(SiteStudy study, Outcome outcome)
{
    public OutputFile Ranks => new("sites.tif", WriteRanks);

    /// <summary>How many sites hold each cell, where sites can overlap.</summary>
    public IEnumerable<OutputFile> Frequency =>
        study.Site.Listing is Scenarios or Noninferior or BestOf { Count: > 1 } ? [new("frequency.tif", WriteFrequency)] : [];

    // The rest is nodata, so that a GIS draws the sites alone over other layers. Where sites overlap, the first shows.
    private void WriteRanks(string path) => WriteRaster(path, (site, before) => before == 0 ? site.Rank : before);

    private void WriteFrequency(string path) => WriteRaster(path, (_, before) => before + 1);

    private void WriteRaster(string path, Func<ListedSite, int, int> paint)
    {
        var cells = new ushort[study.Grid.Rows * study.Grid.Columns];
        foreach (ListedSite site in study.Sites(outcome))
        {
            foreach (int cell in site.Cells)
                cells[cell] = (ushort)paint(site, cells[cell]);
        }

        GeoTiffWriter.Write(path, study.Grid, cells, noData: 0);
    }
}
