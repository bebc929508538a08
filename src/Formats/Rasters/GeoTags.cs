using System.Globalization;
using BitMiracle.LibTiff.Classic;
using Siting.Geo;

namespace Siting.Formats.Rasters;

/// <summary>The GeoTIFF and GDAL tags.</summary>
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

    /// <summary>In GDAL's order: an .aux.xml, the file's own tags, and then a world file and a .prj.</summary>
    public static Grid ReadGrid(TiffImage image, string path, AuxiliaryXml auxiliary, int rows, int columns)
    {
        ushort[] keys = Array.ConvertAll(image.Wholes(Keys), key => (ushort)key);
        Crs? own = keys.Length >= 8 ? new Crs(keys, image.Reals(Numbers), image.Text(Texts)) : null;
        return new Grid(
            rows,
            columns,
            auxiliary.ReadPlacement() ?? ReadPlacement(image, path, own is { IsPixelPoint: true }) ?? Sidecars.ReadWorldFile(path),
            auxiliary.ReadCrs() ?? (own is { NamesASystem: true } ? own.AsPixelArea() : Sidecars.ReadCrs(path))
        );
    }

    public static string ReadMetadata(TiffImage image) => image.Text(Metadata);

    public static double? ReadNoData(TiffImage image, string path) =>
        image.Text(NoData).Trim() is { Length: > 0 } text
            ? CellText.Parse(text)
                ?? throw new InputException(
                    path,
                    $"its nodata value is {TextFile.Quote(text)}.",
                    $"Declare the right one, as in: {GdalCommands.DeclareNoData(path, -9999)}"
                )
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
        if (grid.Crs?.ForOutput() is not { } crs)
            return;
        tiff.SetField(Keys, crs.Keys.Length, crs.Keys.Select(key => (short)key).ToArray());
        if (crs.Numbers.Length > 0)
            tiff.SetField(Numbers, crs.Numbers.Length, crs.Numbers);
        if (crs.Texts.Length > 0)
            tiff.SetField(Texts, crs.Texts);
    }

    private static TiffFieldInfo Field(TiffTag tag, TiffType type) =>
        new(tag, -1, -1, type, FieldBit.Custom, true, type != TiffType.ASCII, $"Tag {(int)tag}");

    // A negative scale in y is a writer's slip, which GDAL too reads as north-up.
    private static Placement? ReadPlacement(TiffImage image, string path, bool isPixelPoint)
    {
        Placement? place = (image.Reals(Matrix), image.Reals(TiePoints), image.Reals(Scale)) switch
        {
            (_, [var column, var row, _, var x, var y, _, ..], [not 0 and var width, not 0 and var height, ..]) => Sidecars.NorthUp(
                path,
                new Placement(x - (column * width), y + (row * Math.Abs(height)), width, -Math.Abs(height))
            ),
            ([var width, var turn, _, var x, var shear, var height, _, var y, ..], _, _) => Sidecars.NorthUp(
                path,
                new Placement(x, y, width, height),
                turn,
                shear
            ),
            ([], [], _) => null,
            _ => throw Sidecars.NotNorthUp(path),
        };
        return place is not null && isPixelPoint
            ? place with
            {
                X = place.X - (place.CellWidth / 2),
                Y = place.Y - (place.CellHeight / 2),
            }
            : place;
    }

    private sealed class SilentHandler : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }
    }
}
