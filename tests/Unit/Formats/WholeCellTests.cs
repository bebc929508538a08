using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using Siting.Formats.Vectors;
using Siting.Studies.Site;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Formats;

/// <summary>Exclusions with whole_cell, beside what NetTopologySuite says of each cell's rectangle.</summary>
public sealed class WholeCellTests : InputTests
{
    private const int Side = 16;

    public WholeCellTests() => Files.RandomGrid("land.asc", Side, 1);

    [Fact]
    public void ADistanceRule_ClosesJustTheCellsThatReachPastIt()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            Geometry[] shapes = Draw(seed);
            double limit = new[] { 0, 10, 30, 60, 77.7 }[seed % 5];
            double From(Geometry part) => shapes.Min(part.Distance);
            Check("distance_to", $"at_most = {limit}", cell => From(cell) <= limit + 1e-9, seed);
            Check("distance_to", $"below = {limit}", cell => From(cell) < limit - 1e-9, seed);

            // Points a metre apart show the furthest part to within that metre.
            double Furthest(Geometry cell) =>
                Enumerable
                    .Range(0, 31 * 31)
                    .Max(at => From(new Point(cell.EnvelopeInternal.MinX + (at % 31), cell.EnvelopeInternal.MinY + (at / 31))));
            bool? Strays(Geometry cell) =>
                From(cell.Centroid) is var centre && Math.Abs(centre - limit) > 22 ? centre > limit
                : limit == 0 ? cell.Difference(OverlayNGRobust.Union([.. shapes.OfType<Polygon>()])).Area > 1e-6
                : Furthest(cell) is var far && far > limit + 1e-9 ? true
                : far < limit - 0.71 ? false
                : null;
            if (seed < 10)
                Check("distance_to", $"above = {limit}", Strays, seed);
        }
    }

    [Fact]
    public void ABurntInRule_ClosesTheCellsWhereAnyPartShowsTheValue()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            Geometry[] shapes = Draw(seed);
            (Geometry under, Geometry over) = (shapes[0], shapes[1]);
            const string Where = ", where = { id = [0, 1] }";
            Check("vector", "at_least = 1", cell => cell.Intersection(under.Union(over)).Area > 1e-6, seed, Where);
            Check("vector", "in = [0]", cell => cell.Difference(under.Union(over)).Area > 1e-6, seed, Where);
            Check("vector", "in = [0]", cell => cell.Intersection(under.Difference(over)).Area > 1e-6, seed, Where + ", attribute = 'id'");
            if (seed % 2 == 1)
                Check(
                    "vector",
                    "above = 0",
                    cell =>
                        cell.Intersects(shapes[2]) ? true
                        : cell.Distance(shapes[2]) > 30 ? false
                        : null,
                    seed,
                    ", where = { id = 2 }"
                );
        }
    }

    [Fact]
    public async Task TheExamplesSite_KeepsItsDistanceAsAPolygon()
    {
        string example = File.ReadAllText(Tools.Example("landfill")).Replace("at_most = 60", "at_most = 500");
        foreach (string file in Directory.GetFiles(Path.GetDirectoryName(Tools.Example("landfill"))))
            File.Copy(file, Files[Path.GetFileName(file)]);
        async Task<double> FromRoads(string problem)
        {
            var study = (SiteStudy)Read(problem);
            Geometry site = study.Outline(study.Sites((await Solve(study)).Outcome)[0].Cells);
            return Alignment.Shapes(VectorFile.Read(Files["roads.geojson"]), StudyArea.Of(study.Grid), _ => { }).Min(site.Distance);
        }

        Assert.InRange(await FromRoads(example), 470, 499);
        Assert.InRange(await FromRoads(example.Replace("at_most = 500", "at_most = 500\nwhole_cell = true")), 500, 530);
    }

    [Theory]
    [InlineData("raster = 'land.asc'", "above = 3", "one value for each cell")]
    [InlineData("distance_to = 'land.asc'", "in = [30]", "Use below")]
    public void WhereACellHasNoParts_ItIsRefused(string layer, string test, string cause) => Refused(() => Study(layer, test), cause);

    // Two polygons, a line and a point. On even seeds their corners are those of cells, so that distances tie with limits.
    private Geometry[] Draw(int seed)
    {
        var random = new Random(seed);
        Envelope land = ((SiteStudy)ReadSite("land.asc")).Extent;
        double Along() => seed % 2 == 0 ? 30 * random.Next(-1, Side + 2) : Math.Round(((Side + 2) * 30 * random.NextDouble()) - 30, 3);
        Coordinate[] Some(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => new Coordinate(land.MinX + Along(), land.MinY + Along()))];
        Geometry Area() =>
            (seed % 4 == 0 ? new LineString(Some(4)).Envelope : new LineString(Some(5)).ConvexHull()) is Polygon area ? area : Area();
        Geometry[] shapes = [Area(), Area(), new LineString(Some(3)), new Point(Some(1)[0])];
        File.Delete(Files["shapes.gpkg"]);
        FeatureLayer
            .Files(
                "shapes.gpkg",
                StudyArea.Of(((SiteStudy)ReadSite("land.asc")).Grid),
                new FeatureLayer("shapes", "GEOMETRY", ["id"], () => shapes.Select((shape, id) => new FeatureRow(shape, [id])))
            )
            .First()
            .Write(Files["shapes.gpkg"]);
        return shapes;
    }

    private SiteStudy Study(string layer, string test) =>
        (SiteStudy)ReadSite(
            "land.asc",
            $"site.cells = 1\nlayers.it = {{ {layer} }}\nexclude = [{{ layer = 'it', {test}, whole_cell = true }}]"
        );

    private void Check(string kind, string test, Func<Geometry, bool?> isClosed, int seed, string more = "")
    {
        SiteStudy study = Study($"{kind} = 'shapes.gpkg'{more}", test);
        for (int cell = 0; cell < Side * Side; cell++)
            Assert.True(isClosed(study.Outline([cell])) != study.Site.IsOpen(cell), $"Seed {seed}, {kind} {test}{more}: cell {cell}");
    }
}
