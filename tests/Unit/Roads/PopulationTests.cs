using Siting.Formats.Rasters;
using Siting.Geo;
using Siting.Studies.Cover;
using Siting.Studies.Undesirable;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Roads;

public sealed class PopulationTests : InputTests
{
    private const string Header = "ncols 3\nnrows 3\nxllcorner 1000\nyllcorner 2000\ncellsize 100\nNODATA_value -9\n";

    [Theory]
    [InlineData("", "0_0 1050 2250 0.1; 0_1 1150 2250 0.2; 1_2 1250 2150 5; 2_0 1050 2050 7")]
    [InlineData("demand_cell_size = '0.2 km'", "0_0 1100 2200 0.3; 0_1 1300 2200 5; 1_0 1100 2000 7")]
    public void EachCellWithPeople_IsAPointAtItsCentre(string keys, string points)
    {
        Files.Write("people.txt", $"{Header}0.1 0.2 0\n-9 0 5\n7 -9 0");
        var study = (CoverStudy)ReadCover("people.txt", keys);
        Assert.Equal(
            points,
            string.Join(
                "; ",
                study.Demand.Ids.Select((id, at) => $"{id} {study.Demand.X[at]} {study.Demand.Y[at]} {study.Cover.Demand[at].Weight}")
            )
        );
        Assert.Empty(Warnings);
    }

    // WorldPop comes in degrees, and GHS-POP on Mollweide's map.
    [Theory]
    [InlineData("EPSG:4326", 1 / 1200.0, "16 by 11")]
    [InlineData("ESRI:54009", 100, "10 by 10")]
    [InlineData("EPSG:3857", 150, "10 by 10")]
    public void InAnySystem_NobodyIsLost_AndTheGroundIsMeasured(string code, double side, string block)
    {
        Crs crs = Crs.FromCode(code);
        (double x, double y) = crs.System.FromGlobe(15, 47);
        var random = new Random(1);
        float[] people = [.. Enumerable.Range(0, 53 * 47).Select(_ => random.Next(400) / 10f)];
        GeoTiffWriter.Write(Files["people.tif"], new Grid(53, 47, new Placement(x, y, side, -side), crs), people);
        Files.Write("sites.csv", "id,x,y\nCorner,500000,5205164");
        var study = (CoverStudy)ReadCover("people.tif", "demand_cell_size = '1 km'\ncandidates = 'sites.csv'\nepsg = 32633", radius: 900);
        Assert.Equal(people.Sum(cell => (decimal)cell), study.Cover.Demand.Sum(point => (decimal)point.Weight));
        Says(study.Context.Notes[0], $"the sum of {block}");
        Assert.InRange(study.Context.Distances.Between(0, 0), 620, 760);
    }

    [Fact]
    public void TheUsersOfAnUndesirableProblem_MayBeARaster()
    {
        Files.Write("people.asc", $"{Header}1 2 0\n-9 0 5\n7 -9 -3");
        Files.Write("sites.csv", "id,x,y,fixed_cost\nA,1050,2250,1");
        var study = (UndesirableStudy)Read(
            "model = 'undesirable'\nusers = 'people.asc'\ncandidates = 'sites.csv'\nwaste_per_resident = 2\ntransport_cost = 1\nimpact_radius = 150"
        );
        Assert.Equal([2, 4, 10, 14], study.Undesirable.Waste);
        Assert.Equal(3, study.Undesirable.Candidates[0].Impact);
        Warned("1 cell below 0");
    }

    [Fact]
    public void NoPeople_OrACellSizeForATable_IsRefused()
    {
        Files.Write("people.asc", $"{Header}0 0 0\n-9 0 0\n0 -9 0");
        Refused(() => ReadCover("people.asc"), "no cell of it is above 0");
        Files.Write("towns.csv", "id,x,y\nA,0,0");
        Refused(() => ReadCover("towns.csv", "demand_cell_size = 500"), "sums the cells of a raster");
    }
}
