using Siting.Formats;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Studies.Places;

namespace Siting.Studies.Report;

/// <summary>Lays users and candidates out on one plane: as they are, lon and lat scaled to metres, or on a ring if they have no coordinates.</summary>
internal sealed class PlaceMap(PlaceSet users, PlaceSet candidates)
{
    private const double MetresOfADegree = 111_195;
    private readonly double across = users is { IsLonLat: true, Y: { } latitudes }
        ? MetresOfADegree * Math.Cos(double.DegreesToRadians(latitudes.Average()))
        : 1;

    public bool IsSchematic => users.X is null || candidates.X is null || users.IsLonLat != candidates.IsLonLat;

    /// <summary>A point model's layers for a GIS. A diagram has none.</summary>
    public IEnumerable<OutputFile> Files(params FeatureLayer[] layers) =>
        IsSchematic ? [] : FeatureLayer.Files("plan.gpkg", users.Area(), layers);

    public Figure Frame(string title, string note)
    {
        (double X, double Y)[] all =
        [
            .. new[] { users, candidates }.SelectMany(places => places.Ids.Select((_, place) => At(places, place))),
        ];
        double[] view = [all.Min(at => at.X), all.Min(at => at.Y), all.Max(at => at.X), all.Max(at => at.Y)];
        return new Figure(
            title,
            IsSchematic ? $"{note} The places have no coordinates, so this is a diagram and no map." : note,
            view,
            IsSchematic ? null
                : users.IsLonLat ? 1
                : users.Crs?.MetresPerUnit is null ? null
                : new MapScale(users.Crs, users.Extent()).Unit!.Width
        );
    }

    public Dots Dots(string label, string colour, PlaceSet places, IEnumerable<int> chosen, Func<int, double> size)
    {
        int[] shown = [.. chosen];
        return new Dots(
            label,
            colour,
            [.. shown.Select(place => At(places, place).X)],
            [.. shown.Select(place => At(places, place).Y)],
            [.. shown.Select(place => Math.Round(size(place), 1))],
            [.. shown.Select(place => places.Ids[place])]
        );
    }

    /// <summary>Areas in proportion to the amounts, and smaller the more there are.</summary>
    public static Func<int, double> Sizes(double[] amounts)
    {
        (double most, double largest) = (Math.Max(amounts.Max(), 1e-300), Math.Clamp(200 / Math.Sqrt(amounts.Length), 1, 11));
        return place => Math.Max(Math.Min(2.5, largest), largest * Math.Sqrt(amounts[place] / most));
    }

    private (double X, double Y) At(PlaceSet places, int place)
    {
        if (!IsSchematic)
            return places.IsLonLat
                ? (Math.Round(Longitudes.Near(places.X![place], users.X![0], 360) * across), Math.Round(places.Y![place] * MetresOfADegree))
                : (places.X![place], places.Y![place]);
        (double sine, double cosine) = Math.SinCos(Math.Tau * place / places.Ids.Length);
        return ReferenceEquals(places, users) ? (1000 * sine, 1000 * cosine) : (600 * sine, 600 * cosine);
    }
}
