using Siting.Geo;

namespace Siting.Formats.Rasters;

/// <summary>The header lines of an ESRI or a GRASS ASCII grid.</summary>
internal sealed class AsciiGridHeader(string path)
{
    private static readonly string[] EsriKeys =
        ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"],
        GrassKeys = ["north", "south", "east", "west", "rows", "cols", "null", "multiplier"],
        IdleKeys = ["byteorder", "type", "proj", "zone"];

    private readonly Dictionary<string, double> numbers = [];
    private bool hasAngles;

    public static IEnumerable<string> Keys => [.. EsriKeys, .. GrassKeys, .. IdleKeys];

    public bool IsEmpty => numbers.Count == 0;

    public double? NoData => numbers.TryGetValue("nodata_value", out double value) || numbers.TryGetValue("null", out value) ? value : null;

    /// <summary>Any word may stand for a missing cell.</summary>
    public string? NoDataWord { get; private set; }

    public double Multiplier => numbers.ContainsKey("multiplier") ? Get("multiplier") : 1;

    public void Add(string key, string value, string place)
    {
        double? number = CellText.Parse(value);
        if (number is null && (number = CellText.ParseAngle(value)) is not null)
            hasAngles = true;
        if (number is null && key is "null" or "nodata_value" && value != "")
            NoDataWord = value;
        else if (number is null && !IdleKeys.Contains(key))
            throw new InputException(place, $"{key} is {TextFile.Quote(value)}.", "It must be a number.");
        if (!numbers.TryAdd(key, number ?? double.NaN))
            throw new InputException(place, $"the header gives {key} twice.", "Keep one of the lines.");
    }

    public Grid ToGrid(Crs? crs)
    {
        double rows = Get("nrows", "rows"),
            columns = Get("ncols", "cols");
        if (!double.IsInteger(rows) || !double.IsInteger(columns))
            throw new InputException(path, $"the header gives {rows} rows and {columns} columns.", "Both must be whole numbers.");
        StoredBand.CheckSize(path, (long)rows, (long)columns);

        Placement placement;
        if (numbers.ContainsKey("north"))
        {
            placement = new(Get("west"), Get("north"), (Get("east") - Get("west")) / columns, (Get("south") - Get("north")) / rows);
        }
        else
        {
            double width = Get("cellsize", "dx"),
                height = Get("cellsize", "dy");
            double west = Get("xllcorner", "xllcenter") - (numbers.ContainsKey("xllcorner") ? 0 : width / 2);
            double south = Get("yllcorner", "yllcenter") - (numbers.ContainsKey("yllcorner") ? 0 : height / 2);
            placement = new(west, south + (rows * height), width, -height);
        }

        return placement is { CellWidth: > 0, CellHeight: < 0 }
            ? new Grid((int)rows, (int)columns, Sidecars.NorthUp(path, placement), crs ?? (hasAngles ? Crs.LonLat : null))
            : throw new InputException(
                path,
                $"its cells are {placement.CellWidth} by {-placement.CellHeight}.",
                "Both sides must be above 0."
            );
    }

    private double Get(string key, string? otherName = null)
    {
        if (!numbers.TryGetValue(key, out double value) && !numbers.TryGetValue(otherName ?? key, out value))
            throw new InputException(path, $"the header has no {key} line.", "Add it, or export the grid again.");
        return double.IsFinite(value) ? value : throw new InputException(path, $"{key} is {value}.", "It must be a number.");
    }
}
