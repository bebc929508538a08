using System.Diagnostics;
using Siting.Geo.Roads;
using Siting.Studies.Cover;
using Siting.Studies.Problems;
using Siting.Studies.Roads;

namespace Siting.Bench.Targets;

/// <summary>Preparing a region's trips, and its searches beside scipy's. SITING_PYTHON names a Python that has scipy.</summary>
internal static class RoadSpeed
{
    public static void Run(Product product)
    {
        (Measured, string) Prepare(int segments)
        {
            string problem = RoadRegion.Write(product.Folder($"roads-{segments}"), segments);
            Measured run = Measured.Run(product.Path, ["prepare", problem, "--json", "--out", product.Folder("trips")], 300);
            Console.WriteLine(
                $"{segments:N0} segments: {run.Number("pairs"):N0} trips in {run.Seconds:0.0} s and {run.PeakMegabytes:0} MB"
            );
            return (run, problem);
        }

        ((Measured small, _), (Measured large, string problem)) = (Prepare(200_000), Prepare(2_000_000));
        Console.WriteLine(
            $"Ten times the roads take {large.Seconds / small.Seconds:0.0} times the time and {large.PeakMegabytes / small.PeakMegabytes:0.0} times the memory"
        );
        Routes routes = ((CoverStudy)ProblemFile.Read(problem)).Context.Distances.Roads!;
        GC.Collect();

        // Ours includes contracting the graph, and scipy's does not include building it.
        var clock = Stopwatch.StartNew();
        Func<int, TripRow> from = new TripSearch(routes.Network, routes.Candidates, routes.Demand, isReversed: true).Within(
            RoadRegion.Minutes
        );
        long pairs = routes.Candidates.Vertices.Select((_, candidate) => (long)from(candidate).Places.Length).Sum();
        double ours = clock.Elapsed.TotalSeconds;
        Console.WriteLine(
            $"On one thread, the searches of {routes.Network.Segments.Length:N0} segments find {pairs:N0} trips in {ours:0.0} s"
        );
        void Compare(string graph, RoadNetwork network, Joins candidates, Joins demand)
        {
            Measured peer = Scipy(product.Folder("scipy"), network, candidates, demand);
            Console.WriteLine(
                $"scipy {peer.Output!["version"]} on {graph}: {peer.Number("pairs"):N0} trips in {peer.Number("seconds"):0.0} s, which is {peer.Number("seconds") / ours:0.0} times as long"
            );
        }

        Compare("the same segments", routes.Network, routes.Candidates, routes.Demand);
        (RoadNetwork contracted, int[] numbers) = Chains.Contract(
            routes.Network,
            routes.Candidates.Vertices.Concat(routes.Demand.Vertices)
        );
        Compare(
            "our contracted graph",
            contracted.WithoutDoubles(),
            routes.Candidates.Renumbered(numbers),
            routes.Demand.Renumbered(numbers)
        );
    }

    private static Measured Scipy(string folder, RoadNetwork network, Joins candidates, Joins demand)
    {
        void Write(string name, IEnumerable<double> numbers) =>
            File.WriteAllBytes(Path.Combine(folder, name), System.Runtime.InteropServices.MemoryMarshal.AsBytes<double>([.. numbers]));
        Write("segments", network.Segments.SelectMany(segment => new[] { segment.From, segment.To, segment.Forward, segment.Backward }));
        Write("candidates", candidates.Vertices.Zip(candidates.Legs).SelectMany(join => new[] { join.First, join.Second }));
        Write("demand", demand.Vertices.Zip(demand.Legs).SelectMany(join => new[] { join.First, join.Second }));
        return Measured.Run(
            Environment.GetEnvironmentVariable("SITING_PYTHON") ?? "python3",
            ["bench/Targets/scipy_trips.py", folder, $"{RoadRegion.Minutes}"],
            1200
        );
    }
}
