using Siting.Studies.Cover;
using Siting.Studies.Problems;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Formats;

public sealed class TableInputTests : InputTests
{
    private const string Rows = "060750479.10,1.5,2,1200\n007,3,-4.25,20.5\nBrück,20,0,7\n",
        Clean = $"id,x,y,weight\n{Rows}";

    [SkippableFact]
    public void AWorkbook_AsGdalWritesIt_IsTheCleanOne()
    {
        Files.Write("towns.csvt", "String,Real,Real,Real");
        Tools.Run("ogr2ogr", Files["towns.xlsx"], Files.Write("towns.csv", Clean));
        IsClean(ReadCover("towns.xlsx"));
    }

    private void IsClean(IStudy read)
    {
        var study = (CoverStudy)read;
        Assert.Equal(["060750479.10", "007", "Brück"], study.Demand.Ids);
        Assert.Equal([1.5, 3, 20], study.Demand.X);
        Assert.Equal([2, -4.25, 0], study.Demand.Y);
        Assert.Equal([1200, 20.5, 7], study.Cover.Demand.Select(point => point.Weight));
        Assert.Empty(Warnings);
    }
}
