using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using OsmSharp.IO.PBF;
using ProtoBuf;

namespace Siting.Formats.Roads;

/// <summary>OsmSharp's messages, block by block. Its own stream is not used, since that decodes on one core and trusts the sizes in a file.</summary>
internal sealed class OsmPbf(string path) : OsmFile(path)
{
    // The format's own limits.
    private const int MostHeaderBytes = 64 << 10,
        MostBlockBytes = 32 << 20;
    private readonly HashSet<long> withoutNodes = [];

    protected override void ReadWays(Action<OsmWay> take)
    {
        foreach ((long offset, PrimitiveBlock block) in Blocks())
        {
            if (block.primitivegroup.TrueForAll(group => group.dense is null && group.nodes.Count == 0))
                withoutNodes.Add(offset);
            string[]? words = null;
            foreach (Way way in block.primitivegroup.SelectMany(group => group.ways))
            {
                words ??= [.. block.stringtable.s.Select(word => Encoding.UTF8.GetString(word))];
                string? Tag(string key) => way.keys.FindIndex(word => words[word] == key) is >= 0 and int at ? words[way.vals[at]] : null;
                long node = 0;
                take(new OsmWay(way.id, [.. way.refs.Select(change => node += change)], Tag));
            }
        }
    }

    protected override void ReadNodes(Action<OsmNode> take)
    {
        foreach ((_, PrimitiveBlock block) in Blocks())
        {
            void Take(long id, long lon, long lat) =>
                take(
                    new OsmNode(
                        id,
                        (block.lon_offset + (block.granularity * lon)) / 1e9,
                        (block.lat_offset + (block.granularity * lat)) / 1e9
                    )
                );
            foreach (PrimitiveGroup group in block.primitivegroup)
            {
                group.nodes.ForEach(node => Take(node.id, node.lon, node.lat));
                (long id, long lon, long lat) = (0, 0, 0);
                for (int at = 0; at < group.dense?.id.Count; at++)
                    Take(id += group.dense.id[at], lon += group.dense.lon[at], lat += group.dense.lat[at]);
            }
        }
    }

    private static byte[] Next(Stream file, int count, int most)
    {
        var bytes = new byte[
            count > 0 && count <= most
                ? count
                : throw new InvalidDataException($"a block before byte {file.Position:N0} has no possible size")
        ];
        file.ReadExactly(bytes);
        return bytes;
    }

    private T Decode<T>(byte[] bytes)
    {
        Blob blob = Serializer.Deserialize<Blob>(bytes.AsSpan());
        if (blob.raw is not null)
            return Serializer.Deserialize<T>(blob.raw.AsSpan());
        if (blob.zlib_data is null)
            throw new InputException(
                Path,
                "it is damaged, or its blocks are packed by another method than zlib.",
                "Download it again, or save it with the usual compression."
            );
        using var packed = new ZLibStream(new MemoryStream(blob.zlib_data), CompressionMode.Decompress);
        var raw = new byte[Math.Clamp(blob.raw_size, 0, MostBlockBytes)];
        packed.ReadExactly(raw);

        // Only at its end does the stream test its checksum.
        return packed.ReadByte() < 0
            ? Serializer.Deserialize<T>(raw.AsSpan())
            : throw new InvalidDataException("a block is longer than it says");
    }

    private IEnumerable<(long Offset, PrimitiveBlock Block)> Blocks() =>
        Blobs()
            .Chunk(2 * Environment.ProcessorCount)
            .SelectMany(batch =>
                Task.WhenAll(batch.Select(blob => Task.Run(() => (blob.Offset, Decode<PrimitiveBlock>(blob.Bytes)))))
                    .GetAwaiter()
                    .GetResult()
            );

    private IEnumerable<(long Offset, byte[] Bytes)> Blobs()
    {
        using FileStream file = FileStart.Open(Path);
        for (long offset = 0; offset < file.Length; offset = file.Position)
        {
            Progress((double)offset / file.Length);
            BlobHeader header = Serializer.Deserialize<BlobHeader>(
                Next(file, BinaryPrimitives.ReadInt32BigEndian(Next(file, 4, 4)), MostHeaderBytes).AsSpan()
            );
            byte[] bytes = Next(file, header.datasize, MostBlockBytes);
            if (header.type == "OSMHeader")
                Check(Decode<HeaderBlock>(bytes));
            else if (header.type != "OSMData" || offset == 0)
                throw new InvalidDataException($"the block at byte {offset:N0} is of no known kind");
            else if (!withoutNodes.Contains(offset))
                yield return (offset, bytes);
        }
    }

    private void Check(HeaderBlock header)
    {
        if (
            header
                .required_features.Except(["OsmSchema-V0.6", "DenseNodes"])
                .Concat(header.optional_features.Intersect(["LocationsOnWays"]))
                .FirstOrDefault() is
            { } feature
        )
            throw new InputException(
                Path,
                $"it uses {TextFile.Quote(feature)}, which is not read.",
                "Download an ordinary extract, of today's map and with its nodes."
            );
    }
}
