using System.Text.Json;
using Siting.Formats.Rasters;
using Siting.Geo;
using Siting.Geo.Systems;
using Siting.Tests.Support;
using Xunit.Abstractions;

namespace Siting.Tests.EndToEnd.Geo;

/// <summary>Coordinate systems beside PROJ: one of each method, and a sample. SITING_SYSTEMS sets its size.</summary>
public sealed class SystemTests(ITestOutputHelper output) : InputTests
{
    [SkippableFact]
    public void EverySpellingOfASystem_PutsPlacesWherePROJDoes_OrIsRefused()
    {
        string count = Environment.GetEnvironmentVariable("SITING_SYSTEMS") ?? "100";
        string lines = Tools.RunWithGdal("Geo/proj_systems.py", Files.Root, count);
        Sample[] samples =
        [
            .. lines
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => JsonSerializer.Deserialize<Sample>(line, JsonSerializerOptions.Web)),
        ];
        Sample[] refused = Array.FindAll(samples, sample =>
            sample.Own.Any(at => Crs.FromCode(sample.Code).System?.FromGlobe(at[0], at[1]).X is null or double.NaN)
        );
        output.WriteLine($"{refused.Length} of {samples.Length} refused: {string.Join(", ", refused.CountBy(sample => sample.Method))}");
        string[] faults =
        [
            .. samples.Except(refused).SelectMany(sample => Faults(sample).Select(fault => $"{sample.Code} ({sample.Method}) {fault}")),
        ];
        Assert.True(faults is [], string.Join('\n', faults));
        Assert.InRange(samples.Length, 150, int.MaxValue);
        Assert.InRange(refused.Count(sample => sample.Code.StartsWith("EPSG", StringComparison.Ordinal)), 0, 6);
    }

    private static IEnumerable<string> Faults(Sample sample)
    {
        Crs listed = Crs.FromCode(sample.Code);
        (double unit, (double, double) place) = (listed.MetresPerUnit.Value, (sample.Own[0][0], sample.Own[0][1]));
        foreach ((string dialect, string text) in sample.Spellings.Append(new("code", sample.Code)))
        {
            Crs crs = dialect == "keys" ? StoredBand.Read(text).Grid.Crs : CrsText.Parse(text);
            if (crs?.System is not { } system)
            {
                yield return $"as {dialect} is refused";
                continue;
            }

            double Off(double[] at) =>
                system.FromGlobe(at[0], at[1]) is var (x, y)
                    ? unit * double.Hypot(Longitudes.Near(x, at[2], system.Period ?? 1e99) - at[2], y - at[3])
                    : 0;
            double Back(double[] at) =>
                system.ToGlobe(at[2], at[3]) is var (lon, lat)
                    ? 111_000 * double.Hypot(Math.IEEERemainder(lon - at[0], 360) * Math.Cos(double.DegreesToRadians(lat)), lat - at[1])
                    : 0;
            if (sample.Own.Select(at => Math.Max(Off(at), Back(at))).Aggregate(Math.Max) is not < 0.1 and var metres)
                yield return $"as {dialect} is {metres:0.##} m off";
        }

        // PROJ has grids for some datums, and among shifts of equal accuracy may choose another.
        var conversion = Reprojection.Between(Crs.LonLat, listed, place);
        (double east, double north) = conversion.Apply(place.Item1, place.Item2);
        double apart =
            unit
            * double.Hypot(
                Longitudes.Near(east, sample.Shifted[0], listed.System.Period ?? 1e99) - sample.Shifted[0],
                north - sample.Shifted[1]
            );
        if (!(apart <= Math.Max(3, 2 * conversion.Shift?.ErrorMetres ?? 0)))
            yield return $"is shifted {apart:0.#} m off, and claims {conversion.Shift?.ErrorMetres} m";
    }

    private sealed record Sample(string Code, string Method, double[][] Own, double[] Shifted, Dictionary<string, string> Spellings);
}
