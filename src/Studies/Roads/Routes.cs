using Siting.Geo;
using Siting.Geo.Roads;

namespace Siting.Studies.Roads;

/// <summary>The roads between a study's places. A job stores them, so that any PC can draw the answer without their file.</summary>
/// <param name="Way">Such as "by car".</param>
internal sealed record Routes(RoadNetwork Network, Joins Demand, Joins Candidates, bool IsToFacility, string Way)
{
    /// <summary>That the roads were measured in.</summary>
    public Crs? System { get; init; }

    /// <summary>Of a metre off the road.</summary>
    public double LegCost { get; init; }

    public string? Credit { get; init; }

    /// <summary>For the summary.</summary>
    public string[] Notes { get; init; } = [];

    private Graph FromFacilities => field ??= new(Network, isReversed: IsToFacility);

    /// <summary>For each demand point, the nearest of some candidates, however far. Null if there is no way.</summary>
    public (int Candidate, double Distance)?[] Nearest(int[] candidates)
    {
        var search = new Dijkstra(FromFacilities);
        search.Run([.. candidates.Select(candidate => Candidates[candidate])], double.MaxValue);
        int[] origins = search.Origins();
        (int, double)? Of(int vertex, double leg) =>
            origins[vertex] < 0 ? null : (candidates[origins[vertex]], TripSearch.Rounded(search.CostOf(vertex) + leg));
        return [.. Demand.Vertices.Zip(Demand.Legs, Of)];
    }

    /// <summary>The vertices of each trip, from its demand point to its candidate.</summary>
    /// <param name="sharesRoads">Then a trip ends where it meets an earlier one to the same candidate.</param>
    public int[][] Paths(Trip[] trips, bool sharesRoads)
    {
        var paths = new int[trips.Length][];
        var search = new Dijkstra(FromFacilities);
        HashSet<int> passed = [];
        foreach (IGrouping<int, int> served in Enumerable.Range(0, trips.Length).GroupBy(at => trips[at].Candidate))
        {
            search.Run([Candidates[served.Key]], TripSearch.Beyond(served.Max(at => trips[at].Distance)));
            passed.Clear();
            foreach (int at in served)
            {
                List<int> path = [];
                for (int vertex = Demand.Vertices[trips[at].Point]; vertex >= 0 && trips[at].Distance > 0; vertex = search.ParentOf(vertex))
                {
                    path.Add(vertex);
                    if (sharesRoads && !passed.Add(vertex))
                        break;
                }

                paths[at] = [.. path];
            }
        }

        return paths;
    }
}

/// <param name="Point">A demand point.</param>
internal readonly record struct Trip(int Point, int Candidate, double Distance);
