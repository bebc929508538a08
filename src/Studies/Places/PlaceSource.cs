using Siting.Formats;
using Siting.Formats.Rasters;
using Siting.Formats.Toml;
using Siting.Geo;

namespace Siting.Studies.Places;

/// <summary>A file of places with their amounts: a table, or a raster of people. The defaults are those of a file without columns.</summary>
internal abstract class PlaceSource(string path)
{
    public string Path => path;

    public abstract PlaceSet Places { get; }

    /// <summary>How it was read, for the summary.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>What is doubtful about its file and its coordinates. Ask once the columns are read.</summary>
    public abstract IEnumerable<string> Warnings { get; }

    /// <summary>Of x and y, if their headings or a row of units say.</summary>
    public virtual Unit? StatedUnit => null;

    public virtual IEnumerable<string> UnusedNumberColumns => [];

    /// <summary>The places that a key names, which may be the cells of a raster.</summary>
    /// <inheritdoc cref="PlaceTable(string, Section?, Crs?, Faults)"/>
    public static PlaceSource Demand(Section root, string key, Section? ownNames, Crs? system, Faults faults)
    {
        string path = root.Path(key) ?? throw root.Missing(key, $"{key} = \"towns.csv\"");
        if (StoredBand.IsOne(path))
            return root.Source.Once("people", () => new PopulationRaster(path, root, system));
        return root.Has(PopulationRaster.SizeKey)
            ? throw root.Error(PopulationRaster.SizeKey, $"this sums the cells of a raster, and {path} is none.", "Remove it.")
            : new PlaceTable(path, ownNames, system, faults);
    }

    public abstract bool Has(string name);

    /// <summary>Null without such a column.</summary>
    /// <param name="whenEmpty">What an empty cell means, if anything.</param>
    public abstract double[]? Amounts(string name, double? whenEmpty = null);

    public abstract InputException Lacks(string name, string cure);

    /// <summary>The places whose existing column holds each of the values from 1 up.</summary>
    public virtual int[][] Existing(int levels) => [.. Enumerable.Repeat<int[]>([], levels)];

    /// <summary>A warning if an optional column is absent and an unused heading is close to it. Ask once the columns are read.</summary>
    /// <param name="effect">What follows from its absence.</param>
    public virtual IEnumerable<string> Misspelt(string name, string effect) => [];

    /// <summary>The same for the id and the coordinates, which any table may lack.</summary>
    public IEnumerable<string> MisspeltPlaces() =>
        Misspelt("id", "rows are numbered from 1")
            .Concat(
                (Places.X is null ? ["x", "y", "lon", "lat"] : Array.Empty<string>()).SelectMany(axis =>
                    Misspelt(axis, "the places have no coordinates")
                )
            );
}
