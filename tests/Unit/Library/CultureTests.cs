using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using Siting.Bench.Targets;
using Siting.Library;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Library;

public sealed class CultureTests : IDisposable
{
    private readonly Scratch files = new();

    // Built by hand, since a machine may have no cultures installed.
    private static CultureInfo Foreign { get; } =
        new("")
        {
            NumberFormat =
            {
                NumberDecimalSeparator = ",",
                NumberGroupSeparator = ".",
                NegativeSign = "\u2212",
                PercentDecimalSeparator = ",",
            },
            DateTimeFormat = { TimeSeparator = "." },
        };

    [Theory]
    [InlineData("landfill")]
    [InlineData("clinics")]
    [InlineData("six-towns")]
    public async Task TextAndFiles_AreTheSameUnderAnyCulture(string example)
    {
        async Task<string[]> Texts(CultureInfo culture)
        {
            CultureInfo.CurrentCulture = culture;
            Problem problem = Problem.Load(Tools.Example(example));
            Answer answer = await problem.SolveAsync(new SolveOptions { Threads = 1 });
            IEnumerable<string> written = answer.WriteTo(files["out"]).Where(path => Path.GetExtension(path) is not (".gpkg" or ".tif"));
            string[] texts = [.. problem.Warnings, answer.Summary, .. written.Select(File.ReadAllText).Select(Unpacked)];
            Assert.Same(culture, CultureInfo.CurrentCulture);
            return [.. texts.Select(text => Regex.Replace(text, @"in \d+\.\d s|""seconds\w*"": [\d.]+|""trace"":.*", ""))];
        }

        Assert.Equal(await Texts(CultureInfo.InvariantCulture), await Texts(Foreign));
    }

    [Fact]
    public async Task MistakesAreInvariant_AndProgressRunsInTheCallersCulture()
    {
        CultureInfo.CurrentCulture = Foreign;
        files.Write("towns.csv", "id,x,y,weight\na,0,0,1\nb,1500.5,0,1\n");
        Problem near = Problem.Parse("model = 'cover'\ndemand = 'towns.csv'\nlevel1 = { count = 1, radius = 1.5 }", files.Root);
        Assert.Contains("radius = 1.5, no candidate reaches any point but its own; near ones are 1,500.5 apart", near.Warnings.Single());

        using var stop = new CancellationTokenSource();
        var progress = new Stopping(stop);
        await Problem.Load(LongSearch.Write(files.Root, 900, 1)).SolveAsync(new SolveOptions { Progress = progress }, stop.Token);
        Assert.Same(Foreign, progress.Culture);
    }

    public void Dispose() => files.Dispose();

    private static string Unpacked(string page) => Regex.Replace(page, "(?<=id=\"data\">)[^<]+", data =>
        {
            using var json = new StreamReader(
                new ZLibStream(new MemoryStream(Convert.FromBase64String(data.Value)), CompressionMode.Decompress)
            );
            return json.ReadToEnd();
        });

    private sealed class Stopping(CancellationTokenSource stop) : IProgress<SearchProgress>
    {
        public CultureInfo Culture { get; private set; }

        public void Report(SearchProgress value)
        {
            Culture = CultureInfo.CurrentCulture;
            stop.Cancel();
        }
    }
}
