using BitMiracle.LibTiff.Classic;
using Siting.Geo;

namespace Siting.Formats.Rasters;

/// <summary>Reads one band of the first image in a GeoTIFF, with its mask applied.</summary>
internal static class GeoTiffReader
{
    public static StoredBand Read(string path, int band) => WithImages(path, images =>
        {
            TiffImage image = images.First();
            var cells = new TiffBand(image, path, band);
            var auxiliary = AuxiliaryXml.Beside(path);
            BandNotes notes = auxiliary.Band(band, GeoTags.ReadMetadata(image));
            Grid grid = GeoTags.ReadGrid(image, path, auxiliary, cells.Rows, cells.Columns);
            double? noData = notes.NoData ?? GeoTags.ReadNoData(image, path);
            double[] values = cells.Read(noData);
            string? doubt =
                cells.StandIn(noData) is { } held && values.Contains(double.NaN)
                    ? $"{path} declares nodata {noData}, which its cells cannot hold. Those of {held}, which has the same bits, are taken as missing."
                    : null;
            double[] mask = ReadMask(images, path, band, cells) ?? [];
            for (int cell = 0; cell < mask.Length; cell++)
                values[cell] = mask[cell] == 0 ? double.NaN : values[cell];
            return new StoredBand(grid, values, notes with { NoData = noData })
            {
                Bands = cells.Bands,
                AreSingles = cells.AreSingles,
                IsPicture = image.Whole(TiffTag.PHOTOMETRIC, 1) == (int)Photometric.RGB,
                Doubt = doubt,
            };
        });

    private static T WithImages<T>(string path, Func<IEnumerable<TiffImage>, T> read)
    {
        using FileStream file = FileStart.Open(path);
        try
        {
            return read(TiffImage.All(file));
        }
        catch (InvalidDataException error)
        {
            throw new InputException(
                path,
                $"the TIFF is cut off or damaged: {error.Message}.",
                $"Copy or export it again. If a GIS opens it, convert it: {GdalCommands.Recompress(path)}"
            );
        }
    }

    // A later image in the file, a .msk beside it, or an alpha band. Ignoring one would turn missing cells into data.
    private static double[]? ReadMask(IEnumerable<TiffImage> images, string path, int band, TiffBand cells)
    {
        double[] Marks(TiffImage image, string file, int wanted) =>
            new TiffBand(image, file, Math.Min(wanted, TiffBand.CountIn(image))) is var mask
            && (mask.Rows, mask.Columns) == (cells.Rows, cells.Columns)
                ? mask.Read(null)
                : throw new InputException(file, "the mask has another size than the raster.", "Export the raster again.");
        if (images.Skip(1).FirstOrDefault(image => image.Whole(TiffTag.SUBFILETYPE, 0) == (int)FileType.MASK) is { } inner)
            return Marks(inner, path, band);
        if (Sidecars.Appended(path, "msk") is { } beside)
            return WithImages(beside, masks => Marks(masks.First(), beside, band));
        bool hasAlpha =
            cells.Bands is 2 or 4
            && images.First().Wholes(TiffTag.EXTRASAMPLES) is [.., (int)ExtraSample.ASSOCALPHA or (int)ExtraSample.UNASSALPHA];
        return hasAlpha && band < cells.Bands ? Marks(images.First(), path, cells.Bands) : null;
    }
}
