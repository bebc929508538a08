using System.Text;
using Siting.Bench.Targets;
using Siting.Formats;
using Siting.Studies.Cover;
using Siting.Studies.Plans;
using Siting.Studies.Problems;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Formats;

public sealed class TableInputTests : InputTests
{
    private const string Rows = "060750479.10,1.5,2,1200\n007,3,-4.25,20.5\nBrück,20,0,7\n",
        Clean = $"id,x,y,weight\n{Rows}";

    [Theory]
    [InlineData(Clean)]
    [InlineData("id;x;y;weight\r\n060750479.10;1,5;2;1200\r\n007;3;-4,25;20,5\r\nBrück;20;0;7\r\n")]
    [InlineData("id;x;y;weight\n060750479.10;1,5;2;1.200\n007;3;-4,25;20,5\nBrück;20;0;7")]
    [InlineData("id,x,y,weight\n060750479.10,1.5,2,\"1,200\"\n007,3,\u22124.25,20.5\nBrück,20,0,7")]
    [InlineData("id,x,y,weight\n060750479.10,\"1,5\",2,1\u00A0200\n=\"007\",3,\"-4,25\",\"20,5\"\nBrück,2E+01,0,7")]
    [InlineData("id\tx\ty\tweight\r060750479.10\t1.5\t2\t1200\r007\t3\t-4.25\t20.5\rBrück\t20\t0\t7\r")]
    [InlineData("id\tx\ty\tweight\n060750479.10\t1.500\t2.000\t1200\n007\t3.000\t-4.250\t20.500\nBrück\t20.000\t0\t7.000")]
    [InlineData("id  x  y  weight\n060750479.10  1.5  2  1200\n007  3  -4.25  20.5\nBrück  20  0  7")]
    [InlineData($"Towns of the district, 2020\nSource: census,,,\n,,,\n{Clean},,,\n\n")]
    [InlineData(" ID , X ,Y,WEIGHT ,,\n060750479.10 , 1.5,2,1200,,\n\n007,3,-4.25,20.5,,\nBrück,20,0,7,,")]
    [InlineData($"sep=,\n{Clean}")]
    [InlineData($"#TYPE System.Management.Automation.PSCustomObject\n# exported today\n{Clean}# end\n")]
    [InlineData(",id,x,y,weight\n0,060750479.10,1.5,2,1200\n1,007,3,-4.25,20.5\n2,Brück,20,0,7")]
    [InlineData("\"id\" \"x\" \"y\" \"weight\"\n\"1\" \"060750479.10\" 1.5 2 1200\n\"2\" \"007\" 3 -4.25 20.5\n\"3\" \"Brück\" 20 0 7")]
    [InlineData("X,id,x,y,weight\n1,060750479.10,1.5,2,1200\n2,007,3,-4.25,20.5\n3,Brück,20,0,7")]
    [InlineData("note,weight,y,x,id\n\"two\nlines, \"\"quoted\"\"\",1200,2,1.5,060750479.10\n,20.5,-4.25,3,007\n,7,0,20,Brück")]
    public void ATable_AsItIsSaved_IsTheCleanOne(string text) => IsClean(ReadCover(Files.Write("towns.csv", text)));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1252, false)]
    public void ATable_InAnyUsualEncoding_IsTheCleanOne(int page, bool hasMark)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);
        IsClean(ReadCover(Save("towns.csv", encoding.GetBytes(hasMark ? $"\uFEFF{Clean}" : Clean))));
    }

    [Fact]
    public async Task OfSeveralSheets_TheOneWithTheTableIsRead_AndNamed()
    {
        IStudy study = ReadCover(Save("towns.xlsx", Workbooks.Of(Workbooks.Rows("About,this file"), Workbooks.Rows($"Towns\n\n{Clean}"))));
        IsClean(study);
        Says(string.Join('\n', (await Solve(study)).Summary()), "\"Sheet2\"");
    }

    [Theory]
    [InlineData("1.250")]
    [InlineData("1,250")]
    public void AWorkbooksText_IsNotJudgedByItsNumbers(string cell)
    {
        string Book(string other) =>
            Save("towns.xlsx", Workbooks.Of(Workbooks.Rows($"id;x;y;weight\nA;1.234;2.5;'{cell}\nB;1;1;{other}", ';')));
        Refused(() => ReadCover(Book("7.5")), "towns.xlsx:2", $"weight is \"{cell}\"", "thousands");
        var study = (CoverStudy)ReadCover(Book("'7,5"));
        Assert.Equal((1.234, cell == "1.250" ? 1250 : 1.25), (study.Demand.X[0], study.Cover.Demand[0].Weight));
    }

    [Fact]
    public void AWorkbook_WithARowNumberOfBillions_IsRefusedAtOnce() =>
        Refused(
            () =>
                ReadCover(
                    Save("towns.xlsx", Workbooks.Of(Workbooks.Rows("id;x;y\nA;1;1", ';').Replace("<row r=\"2\"", "<row r=\"2147483647\"")))
                ),
            "damaged"
        );

    [Fact]
    public void AVectorFilesText_IsNotJudgedByItsCoordinates()
    {
        Files.Write(
            "towns.geojson",
            """{ "type": "Feature", "properties": { "weight": "1,250" }, "geometry": { "type": "Point", "coordinates": [1.5, 2.5] } }"""
        );
        Refused(() => ReadCover("towns.geojson"), "weight is \"1,250\"", "thousands");
    }

    [Fact]
    public void APlaceThatATravelTableLacks_DrawsAWarning()
    {
        Files.Write("travel.csv", ",A,B\nA,0,1\n");
        ReadCover(Files.Write("towns.csv", "id\nA\nB\nC"), "distances = 'travel.csv'");
        Says(string.Join('\n', Warnings), "from 2 of the demand points", "to 1 of the candidates");
    }

    [Theory]
    [InlineData("plan.csv", "ID;Level;Existing\n007;1,0;0,0\nBrück;1,0;1,0")]
    [InlineData("plan.csv", ",id,level,existing\n0,007,1.0,False\n1,Brück,1.0,True")]
    [InlineData("plan.json", """{ "level1": ["007"], "cut \ud83d": "\ud83d\ude00 \\ud83d", }""")]
    public void APlan_AsItIsSaved_IsTheCleanOne(string name, string text)
    {
        IStudy study = ReadCover(Files.Write("towns.csv", Clean));
        Evaluation found = Assert.Single(PlanFile.Evaluate(study, Files.Write(name, text), Warnings.Add));
        Assert.Equal((20.5, 0), (found.Objective, found.Broken.Count));
    }

    [Fact]
    public void AFormulaThatFailed_IsNotAnUnreachablePair()
    {
        Save("travel.xlsx", Workbooks.Of(Workbooks.Rows("from,to,distance\n007,Brück,#DIV/0!")));
        Refused(() => ReadCover(Files.Write("towns.csv", Clean), "distances = 'travel.xlsx'"), "travel.xlsx:2", "#DIV/0!");
    }

    [Theory]
    [InlineData("GEOID,Longitude,Latitude,Population")]
    [InlineData("name,long,lat,demand")]
    [InlineData("Site ID,lng,LAT,pop")]
    public async Task AUsualName_IsRecognised_AndTheSummarySaysSo(string header)
    {
        IStudy study = ReadCover(Files.Write("towns.csv", $"{header}\n{Rows}"));
        IsClean(study);
        Assert.True(((CoverStudy)study).Demand.IsLonLat);
        string[] names = header.Split(',');
        Says(string.Join('\n', (await Solve(study)).Summary()), $"\"{names[1]}\" is the lon", $"\"{names[3]}\" is the weight");
    }

    [Theory]
    [InlineData("id,x,y,over 65\nA,1,1,30", 5, "every point counts as 1", "\"over 65\"")]
    [InlineData("id,x,y,weight\nA,13.4,52.5,1\nB,13.5,52.4,1", 5000, "look like degrees", "5000")]
    [InlineData("id,x,y,weight,capacity\nA,1,1,1,30", 5, "capacity", "does not use it")]
    public void ALikelyMisunderstanding_DrawsAWarning(string text, double radius, params string[] parts)
    {
        ReadCover(Files.Write("towns.csv", text), radius: radius);
        Says(Assert.Single(Warnings), parts);
    }

    [Theory]
    [InlineData("id,x,y,weight\nA,1,1,\"1,234\"", "towns.csv:2", "\"1,234\"", "decimal or a thousands separator")]
    [InlineData("id;x;y;weight\nA;1;1;1.234", "towns.csv:2", "\"1.234\"", "decimal or a thousands separator")]
    [InlineData("id\tx\ty\tweight\nA\t1\t1\t310\nB\t2\t2\t12.000", "towns.csv:3", "\"12.000\"", "decimal or a thousands separator")]
    [InlineData("id,x,y,weight\nA,1,1,1,5", "towns.csv:2", "5 cells", "decimal comma")]
    [InlineData("id,x,y,weight\nA,1,1,12%", "towns.csv:2", "\"12%\"", "plain number")]
    [InlineData("id,x,y,weight\nA,1,1,1e16", "towns.csv:2", "too large")]
    [InlineData("id,x,y,weight\n\"A,1,1,1\nB,2,2,2\n", "towns.csv:2", "quote")]
    [InlineData("A,1,1,1\nid,x,y,weight\nB,2,2,2\n", "towns.csv:1", "header is below")]
    [InlineData("id,x,y,weight,Weight\nA,1,1,1,2", "towns.csv:1", "two columns")]
    [InlineData($"{Clean}Total,24.5,-2.25,1227.5", "towns.csv:5", "totals")]
    [InlineData($"{Clean}Source: census", "towns.csv:5", "note")]
    [InlineData(Rows, "no id column", "header")]
    [InlineData("id,x,y,weight\n", "no rows")]
    [InlineData("", "empty")]
    public void ADoubtfulTable_IsRefusedWithItsCause(string text, params string[] parts) =>
        Refused(() => ReadCover(Files.Write("towns.csv", text)), parts);

    [Fact]
    public void AllMistakes_InTheProblemFileAndItsTables_ComeInOneRun()
    {
        Files.Write("towns.csv", "id,lon,lat,weight\nA,-33.9,151,1\nA,1,1,1\nB,1,1,-3\nC,1,1,\n");
        Files.Write("travel.csv", "from,to,distance\nB,Z,1\nB,C,far\n");
        IReadOnlyList<string> messages = Assert
            .Throws<InputException>(() => ReadCover("towns.csv", "distances = 'travel.csv'\nmetod = 'auto'", radius: -1))
            .Messages;
        Assert.Equal(
            ["p.toml:4", "p.toml:7", "towns.csv:2", "towns.csv:3", "towns.csv:4", "towns.csv:5", "travel.csv:2", "travel.csv:3"],
            messages.Select(message => Path.GetFileName(message.Split(": ")[0])).Order()
        );
    }

    [Fact]
    public void MistakesWithoutEnd_AreCutShort()
    {
        Files.Write("towns.csv", $"id,x,y\n{string.Concat(Enumerable.Range(0, 500).Select(id => $"{id},1,?\n"))}");
        IReadOnlyList<string> messages = Assert.Throws<InputException>(() => ReadCover("towns.csv")).Messages;
        Assert.Equal(20, messages.Count(message => message.Contains("y is \"?\"")));
        Says(messages[20], "there are more");
    }

    [Theory]
    [InlineData("Origin;Destination;Minutes\n1;2;4,5\n2;1;9\n3;3;0\n1;3;NA")]
    [InlineData("Travel times\n\n;1;2;3\n1;;4,5;\n2;9;;Inf\n3;;;0")]
    [InlineData("\"\",\"id\",\"3\",\"2\",\"1\"\n\"1\",\"3\",0,,\n\"2\",\"1\",,4.5,\n\"3\",\"2\",,,9")]
    public void ATravelTable_AsItIsSaved_KeepsItsDirections(string text)
    {
        const double No = double.PositiveInfinity;
        Files.Write("travel.csv", text);
        var study = (CoverStudy)ReadCover(Files.Write("towns.csv", "id,weight\n1,1\n2,1\n3,1"), "distances = 'travel.csv'");
        Assert.Equal(
            [No, 4.5, No, 9, No, No, No, No, 0],
            Enumerable.Range(0, 9).Select(pair => study.Context.Distances.Between(pair / 3, pair % 3))
        );
    }

    [Theory]
    [InlineData("from,to,distance\nA,B,1\nA,B,2", "travel.csv:3", "on line 2")]
    [InlineData(",A,B\nA,0,1\nB,1", "travel.csv:3", "cut off")]
    [InlineData(",A,Z\nA,0,1\nB,1,0", "travel.csv:1", "\"Z\" is not in")]
    [InlineData("0,1\n1,0", "neither a list nor a matrix")]
    public void ADoubtfulTravelTable_IsRefusedWithItsCause(string text, params string[] parts)
    {
        Files.Write("travel.csv", text);
        Refused(() => ReadCover(Files.Write("towns.csv", "id\nA\nB"), "distances = 'travel.csv'"), parts);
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
