using System.Text;
using Siting.Studies;
using Siting.Studies.Problems;
using Siting.Studies.Site.Kao;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Formats;

public sealed class ProblemInputTests : InputTests
{
    private const string Start = "model = \"site\"\n[site]\ncells = 2\ncompactness = 0.5\n[[factor]]\n";

    [Theory]
    [InlineData("'Données 2020\\terrain.asc'", 65001)]
    [InlineData("\"Données 2020\\terrain.asc\"", 1252)]
    [InlineData("\".\\Données 2020\\terrain.asc\"  # pasted", 1200)]
    [InlineData("\"Données 2020\\\\terrain.asc\"", 65001)]
    [InlineData("\"Données 2020/TERRAIN.ASC\"", 65001)]
    [InlineData("\"données 2020/terrain.asc\"", 65001)]
    public void AProblemFromWindows_IsTheCleanOne(string path, int page)
    {
        Files.Grid("Données 2020/terrain.asc", "1 2", "3 4");
        Files.Grid("plain.asc", "1 2", "3 4");
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);
        string saved = Save(
            "saved.toml",
            [.. encoding.Preamble, .. encoding.GetBytes($"{Start}raster = {path}\n".ReplaceLineEndings("\r\n"))]
        );
        Assert.Equal(Read($"{Start}raster = 'plain.asc'").Problem.Encode(), ProblemFile.Read(saved).Problem.Encode());
    }

    [Theory]
    [InlineData("weight = 0,5", "0,5 has a comma")]
    [InlineData("weight = \"0,5\"", "with a point")]
    [InlineData("name = “slope”", "curly quotes")]
    [InlineData("weight\u00A0= 2", "no-break space")]
    [InlineData("weight = \"0.5\"", "without quotes")]
    [InlineData("name = slope", "not in quotes")]
    [InlineData("weight = 1e300", "of a size up to")]
    [InlineData("weight = nan", "a number")]
    public void ASlipOfTheHand_IsNamed(string line, string cause)
    {
        Files.Grid("land.asc", "1 2", "3 4");
        Refused(() => Read($"{Start}raster = 'land.asc'\n{line}\n"), "p.toml:7", cause);
    }

    [Fact]
    public void AllMistakes_InASiteProblemAndItsLayers_ComeInOneRun()
    {
        Files.Grid("cut.asc", "1 2", "3");
        Refused(
            () =>
                Read(
                    "model = 'site'\ngoal = 'least'\nmask = 'gone.tif'\n[site]\ncells = 0\nhole = false\n[[factor]]\nraster = 'cut.asc'\nweight = 'two'\n[[exclude]]\nabove = 3"
                ),
            "p.toml:2",
            "p.toml:3",
            "p.toml:5",
            "p.toml:6",
            "p.toml:9",
            "exclude.layer is missing",
            "the file holds 3"
        );
    }

    [Fact]
    public void AllMistakes_InAnOptionFile_ComeInOneRun()
    {
        string layer = Files.Write("land.txt", "1 1\n1 1"),
            options = Files.Write("options.txt", "AREAmin = 2;\r\nAREAmax = many;\r\nw0 = 0,5;\r\nalternativ = true;\r\n");
        Refused(
            () => Sitecomp.ToToml(layer, [layer], options, Warnings.Add),
            "options.txt:2",
            "options.txt:3",
            "with a point",
            "options.txt:4"
        );
    }

    [Fact]
    public void AnOptionsLongName_MayHaveAnyCase()
    {
        string layer = Files.Write("land.txt", "1 1\n1 1");
        string Translated(string options) => Sitecomp.ToToml(layer, [layer], Files.Write("options.txt", options), Warnings.Add);
        Assert.Equal(
            Translated("AREAmin = 2; AREAmax = 3; maxCornerCells = 2"),
            Translated("AREAMIN = 2; areamax = 3; MaxCornerGrids = 2")
        );
    }

    [Fact]
    public void AFolderOrAMissingFile_IsNamed()
    {
        Refused(() => ProblemFile.Read(Files.Root), "this is a folder");
        Refused(() => Inspection.Of(Files["gone.shp"], 1, null, Warnings.Add), "gone.shp", "no such file");
    }
}
