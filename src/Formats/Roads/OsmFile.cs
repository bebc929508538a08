using System.Xml;

namespace Siting.Formats.Roads;

/// <param name="Tag">The value of a key, or null.</param>
internal readonly record struct OsmWay(long Id, long[] Nodes, Func<string, string?> Tag);

internal readonly record struct OsmNode(long Id, double Lon, double Lat);

/// <summary>An OpenStreetMap file. It is read once for its ways and again for its nodes, so that only the roads' nodes are kept.</summary>
internal abstract class OsmFile(string path)
{
    public string Path => path;

    /// <summary>Told what share of the file a pass has read. It may throw to stop it.</summary>
    public Action<double> Progress { get; set; } = _ => { };

    public static bool IsOne(string path) =>
        Array.Exists([".pbf", ".osm", ".xml", ".osm.gz", ".osm.bz2", ".o5m"], ending =>
            path.EndsWith(ending, StringComparison.OrdinalIgnoreCase)
        );

    /// <exception cref="InputException">It is packed, or in another of OpenStreetMap's formats.</exception>
    public static OsmFile Open(string path) =>
        FileStart.Of(path) switch
        {
            [0, 0, ..] => new OsmPbf(path),
            [0x1f, 0x8b, ..] or [(byte)'B', (byte)'Z', (byte)'h', ..] or [(byte)'P', (byte)'K', ..] or [0xff, 0xe0, ..] =>
                throw new InputException(
                    path,
                    "it is packed, and neither .osm.pbf nor .osm.",
                    "Unpack it, or download the area as .osm.pbf."
                ),
            _ => new OsmXml(path),
        };

    /// <exception cref="InputException">The file is damaged.</exception>
    public void Read(Action<OsmWay> take) => Guarded(() => ReadWays(take));

    /// <exception cref="InputException">The file is damaged.</exception>
    public void Read(Action<OsmNode> take) =>
        Guarded(() =>
            ReadNodes(node =>
                take(
                    Math.Abs(node.Lon) <= 180 && Math.Abs(node.Lat) <= 90
                        ? node
                        : throw new InvalidDataException($"node {node.Id} is not on the globe")
                )
            )
        );

    protected abstract void ReadWays(Action<OsmWay> take);

    protected abstract void ReadNodes(Action<OsmNode> take);

    private void Guarded(Action read) => InputException.Reading(path, () =>
        {
            try
            {
                read();
                return true;
            }
            catch (Exception error)
                when (error
                        is not (
                            InputException
                            or OperationCanceledException
                            or FileNotFoundException
                            or UnauthorizedAccessException
                            or OutOfMemoryException
                        )
                )
            {
                // On a damaged file the libraries throw whatever their arrays do.
                throw new InputException(
                    error is XmlException { LineNumber: > 0 } xml ? $"{path}:{xml.LineNumber}" : path,
                    $"the file is cut off or damaged, or is not OpenStreetMap{(error is InvalidDataException ? $": {error.Message.TrimEnd('.')}" : "")}.",
                    "Download it again, as .osm.pbf or .osm."
                );
            }
        });
}
