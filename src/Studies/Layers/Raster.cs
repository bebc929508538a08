using Siting.Formats;
using Siting.Formats.Rasters;
using Siting.Geo;
using Siting.SearchCore.Numerics;

namespace Siting.Studies.Layers;

/// <summary>The values that one band of a raster stands for, row by row from the file's top left. A missing cell is NaN.</summary>
internal sealed record Raster(Grid Grid, double[] Values)
{
    /// <summary>Of its file.</summary>
    public int Bands { get; init; } = 1;

    /// <summary>The value that its file declares.</summary>
    public double? NoData { get; init; }

    /// <summary>Of its values, as the band declares it.</summary>
    public string? UnitName { get; init; }

    /// <summary>Null unless that is a length or a time.</summary>
    public Unit? Unit => Unit.Within(UnitName);

    /// <inheritdoc cref="StoredBand.IsPicture"/>
    public bool IsPicture { get; init; }

    /// <summary>What is doubtful about its cells.</summary>
    public string[] Doubts { get; init; } = [];

    /// <inheritdoc cref="StoredBand.Read"/>
    public static Raster Read(string path, int band = 1, bool headerless = false)
    {
        StoredBand stored = StoredBand.Read(path, band, headerless);
        if (stored.AreSingles)
            foreach (ref double cell in stored.Cells.AsSpan())
                cell = double.IsNaN(cell) ? cell : Decimals.OfSingle((float)cell);
        string?[] doubts = [stored.Doubt, stored.IsPicture ? null : UndeclaredNoData.Warning(path, stored.Cells)];
        double scale = AsMeant(stored.Notes.Scale);
        Unscale(stored.Cells, stored.Multiplier == 1 ? scale : Amount.Product(scale, stored.Multiplier), AsMeant(stored.Notes.Offset));
        return new Raster(stored.Grid, stored.Cells)
        {
            Bands = stored.Bands,
            NoData = stored.Notes.NoData,
            UnitName = stored.Notes.Unit,
            IsPicture = stored.IsPicture,
            Doubts = [.. doubts.OfType<string>()],
        };
    }

    // A scale of 0.1 that was once a 32-bit float is written 0.100000001490116.
    private static double AsMeant(double term) =>
        term != 0
        && Math.Abs(((float)term / term) - 1) < 1e-14
        && $"{term:G9}" != $"{term:G14}"
        && float.Parse($"{term:G5}", null) == (float)term
            ? Decimals.OfSingle((float)term)
            : term;

    private static void Unscale(double[] values, double scale, double offset)
    {
        if ((scale, offset) == (1, 0))
            return;
        (Amount exactScale, Amount exactOffset) = (Amount.Of(scale), Amount.Of(offset));
        foreach (ref double value in values.AsSpan())
        {
            Amount exact = (Amount.Of(value) * exactScale) + exactOffset;
            double scaled = exact.IsRough ? (value * scale) + offset : exact.Value;
            value = StoredBand.IsMissing(scaled, double.NaN) ? double.NaN : scaled;
        }
    }
}
