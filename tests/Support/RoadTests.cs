using Siting.Studies.Cover;
using Siting.Studies.Places;

namespace Siting.Tests.Support;

/// <summary>Cover problems on roads, from towns.csv to sites.csv.</summary>
public abstract class RoadTests : InputTests
{
    private protected void WritePlaces(string name, IEnumerable<(string Id, (double X, double Y) At)> places) =>
        Files.Write(
            name,
            $"id,x,y,residents,fixed_cost\n{string.Concat(places.Select((place, at) => $"{place.Id},{place.At.X},{place.At.Y},{10 + (at * at % 17)},{40 + (7 * at)}\n"))}"
        );

    private protected CoverStudy OnRoads(string network, string radius = "'1000 min'", int count = 1) =>
        (CoverStudy)Read(
            $"model = 'cover'\nepsg = 32633\ndemand = 'towns.csv'\ncandidates = 'sites.csv'\nlevel1 = {{ count = {count}, radius = {radius} }}\n[network]\n{network}"
        );

    private protected Distances Trips(string network, string radius = "'1000 min'") => OnRoads(network, radius).Context.Distances;
}
