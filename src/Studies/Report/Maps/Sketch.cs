using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;
using Siting.Geo;

namespace Siting.Studies.Report.Maps;

/// <summary>Named points, lines or areas in the study's system, in flat arrays that a stored job can hold.</summary>
/// <param name="Paths">The number of vertices of each line or ring. A point is a path of one.</param>
/// <param name="Parts">The number of paths of each feature.</param>
internal sealed record Sketch(double[] X, double[] Y, int[] Paths, int[] Parts, string[] Names)
{
    /// <summary>Each point of a multipoint becomes a feature. Lines are simplified as little as the limit allows.</summary>
    /// <param name="features">All of one dimension.</param>
    public static Sketch Of(IEnumerable<(Geometry Shape, string Name)> features, int mostVertices = int.MaxValue)
    {
        (Coordinate[][] Paths, string Name)[] all =
        [
            .. features.SelectMany(feature =>
                feature.Shape.Dimension == Dimension.Point
                    ? feature.Shape.Coordinates.Select(point => (new Coordinate[][] { [point] }, feature.Name))
                    : [(Rasteriser.Parts(feature.Shape).SelectMany(Rasteriser.Paths).ToArray(), feature.Name)]
            ),
        ];
        IEnumerable<Coordinate[]> Paths() => all.SelectMany(feature => feature.Paths);
        if (Paths().Sum(path => (long)path.Length) > mostVertices)
        {
            double span = new Envelope(Paths().SelectMany(path => path)).Diameter;
            for (double tolerance = span / 1e5; tolerance < span && Paths().Sum(path => (long)path.Length) > mostVertices; tolerance *= 3)
                Parallel.For(0, all.Length, at => all[at].Paths = Simplified(all[at].Paths, tolerance));
        }

        return new Sketch(
            [.. Paths().SelectMany(path => path).Select(point => point.X)],
            [.. Paths().SelectMany(path => path).Select(point => point.Y)],
            [.. Paths().Select(path => path.Length)],
            [.. all.Select(feature => feature.Paths.Length)],
            [.. all.Select(feature => feature.Name)]
        );
    }

    public Features On(Plane plane)
    {
        Coordinate[] points = [.. X.Zip(Y, plane.At)];
        bool arePoints = X.Length == Names.Length;
        return new Features(
            new([.. points.Select(point => point.X)], plane.Step),
            new([.. points.Select(point => point.Y)], plane.Step),
            Names
        )
        {
            Paths = arePoints ? null : Column.Of(Paths),
            Parts = arePoints ? null : Column.Of(Parts),
        };
    }

    /// <summary>The paths of each feature that has a name, on a plane.</summary>
    public IEnumerable<(string Name, Coordinate[][] Paths)> Named(Plane plane)
    {
        for (int feature = 0, path = 0, vertex = 0; feature < Names.Length; feature++)
        {
            var paths = new Coordinate[Names[feature] == "" ? 0 : Parts[feature]][];
            for (int part = 0; part < Parts[feature]; part++, vertex += Paths[path++])
            {
                if (paths.Length > 0)
                    paths[part] = [.. Enumerable.Range(vertex, Paths[path]).Select(at => plane.At(X[at], Y[at]))];
            }

            if (paths.Length > 0)
                yield return (Names[feature], paths);
        }
    }

    // A feature keeps its first path, and loses others that are too small to see.
    private static Coordinate[][] Simplified(Coordinate[][] paths, double tolerance) =>
        [
            .. paths
                .Where((path, at) => at == 0 || new Envelope(path).Diameter > tolerance)
                .Select(path => path.Length > 2 ? DouglasPeuckerLineSimplifier.Simplify(path, tolerance) : path),
        ];
}
