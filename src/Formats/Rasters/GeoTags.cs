using System.Globalization;
using System.Text;
using BitMiracle.LibTiff.Classic;
using Siting.SearchCore.Engine;
using Siting.Suitability;

namespace Siting.Formats.Rasters;

/// <summary>The GeoTIFF and GDAL tags, which LibTiff knows only as raw arrays.</summary>
internal static class GeoTags
{
    private const TiffTag Scale = (TiffTag)33550,
        TiePoints = (TiffTag)33922,
        Matrix = (TiffTag)34264,
        Keys = (TiffTag)34735;
    private const TiffTag Numbers = (TiffTag)Crs.NumbersTag,
        Texts = (TiffTag)Crs.TextsTag,
        Metadata = (TiffTag)42112,
        NoData = (TiffTag)42113;

    // LibTiff prints to the console unless it has a handler. Its failures also show in what its calls return.
    static GeoTags() => Tiff.SetErrorHandler(new SilentHandler());

    public static Tiff? Open(string path, string mode, Stream stream) => Tiff.ClientOpen(path, mode, stream, new TiffStream());

    public static Grid ReadGrid(Tiff tiff, string path, int rows, int columns)
    {
        Crs? crs = Array<ushort>(tiff, Keys) is { Length: >= 8 } keys
            ? new Crs(keys, Array<double>(tiff, Numbers), Text(tiff, Texts))
            : null;
        Placement? placement = (Array<double>(tiff, Matrix), Array<double>(tiff, TiePoints), Array<double>(tiff, Scale)) switch
        {
            (_, [var column, var row, _, var x, var y, _], [var width, var height, ..]) => new Placement(
                x - (column * width),
                y + (row * Math.Abs(height)),
                width,
                -Math.Abs(height)
            ),
            ([var width, 0, _, var x, 0, var height, _, var y, ..], _, _) => new Placement(x, y, width, height),
            ([], [], _) => null,
            _ => throw new InputException(
                path,
                "the raster is rotated or placed by control points.",
                $"Straighten it: gdalwarp \"{path}\" north-up.tif"
            ),
        };

        if (placement is not null && !double.IsNormal(placement.CellWidth * placement.CellHeight + (0 * placement.X * placement.Y)))
            throw new InputException(path, $"its cells are {placement.CellWidth} by {-placement.CellHeight}.", "Georeference it again.");
        if (placement is not null && crs is { IsPixelPoint: true })
            placement = placement with { X = placement.X - (placement.CellWidth / 2), Y = placement.Y - (placement.CellHeight / 2) };
        return new Grid(rows, columns, placement ?? Sidecars.ReadWorldFile(path), crs?.AsPixelArea() ?? Sidecars.ReadCrs(path));
    }

    public static string ReadMetadata(Tiff tiff) => Text(tiff, Metadata);

    public static double? ReadNoData(Tiff tiff) =>
        Text(tiff, NoData) is { Length: > 0 } text
            ? double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                ? value
                : double.NaN
            : null;

    public static void Write(Tiff tiff, Grid grid, double? noData)
    {
        TiffFieldInfo[] fields =
        [
            .. new[] { Scale, TiePoints, Matrix, Numbers }.Select(tag => Field(tag, TiffType.DOUBLE)),
            Field(Keys, TiffType.SHORT),
            Field(Texts, TiffType.ASCII),
            Field(NoData, TiffType.ASCII),
        ];
        tiff.MergeFieldInfo(fields, fields.Length);
        if (grid.Placement is { CellHeight: < 0, CellWidth: > 0 } northUp)
        {
            tiff.SetField(Scale, 3, new[] { northUp.CellWidth, -northUp.CellHeight, 0 });
            tiff.SetField(TiePoints, 6, new[] { 0, 0, 0, northUp.X, northUp.Y, 0 });
        }
        else if (grid.Placement is { } flipped)
        {
            tiff.SetField(
                Matrix,
                16,
                new[] { flipped.CellWidth, 0, 0, flipped.X, 0, flipped.CellHeight, 0, flipped.Y, 0, 0, 0, 0, 0, 0, 0, 1 }
            );
        }

        if (noData is { } value)
            tiff.SetField(NoData, double.IsNaN(value) ? "nan" : value.ToString(CultureInfo.InvariantCulture));
        if (grid.Crs is not { } crs)
            return;
        tiff.SetField(Keys, crs.Keys.Length, crs.Keys.Select(key => (short)key).ToArray());
        if (crs.Numbers.Length > 0)
            tiff.SetField(Numbers, crs.Numbers.Length, crs.Numbers);
        if (crs.Texts.Length > 0)
            tiff.SetField(Texts, crs.Texts);
    }

    private static TiffFieldInfo Field(TiffTag tag, TiffType type) =>
        new(tag, -1, -1, type, FieldBit.Custom, true, type != TiffType.ASCII, $"Tag {(int)tag}");

    private static T[] Array<T>(Tiff tiff, TiffTag tag)
        where T : unmanaged => tiff.GetField(tag) is [.., var last] && last.GetBytes() is { } bytes ? Bytes.As<T>(bytes).ToArray() : [];

    // Latin-1 maps bytes to letters one to one, so the keys' offsets into the text stay right.
    private static string Text(Tiff tiff, TiffTag tag) => Encoding.Latin1.GetString(Array<byte>(tiff, tag)).TrimEnd('\0');

    private sealed class SilentHandler : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }
    }
}
