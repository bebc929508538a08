using System.Buffers.Binary;
using System.Security.Cryptography;

namespace Siting.Seed.Storage;

/// <summary>The envelope of all that is stored: a mark, the format, the length, the payload, and a SHA-256 hash of it all.</summary>
internal static class ChecksummedFile
{
    public const int Format = 3;
    private const int HeaderBytes = 20;

    private static ReadOnlySpan<byte> Mark => "SITING\r\n"u8;

    public static void Write(string path, byte[] payload, string? keepOldAs = null)
    {
        byte[] header = new byte[HeaderBytes];
        Mark.CopyTo(header);
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(8), Format);
        BinaryPrimitives.WriteInt64LittleEndian(header.AsSpan(12), payload.Length);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(header);
        hash.AppendData(payload);
        DurableFile.Write(path, [header, payload, hash.GetHashAndReset()], keepOldAs);
    }

    /// <summary>Null if the file is missing or damaged.</summary>
    /// <exception cref="StorageException">A later release wrote it.</exception>
    public static byte[]? Read(string path)
    {
        if (!File.Exists(path))
            return null;
        ReadOnlySpan<byte> file = StorageException.Reading(path, () => File.ReadAllBytes(path));
        int end = file.Length - SHA256.HashSizeInBytes;
        if (end < HeaderBytes || !file.StartsWith(Mark))
            return null;

        // Every format keeps this envelope, so the hash tells a later format from a damaged number.
        if (
            BinaryPrimitives.ReadInt64LittleEndian(file[12..]) != end - HeaderBytes
            || !file[end..].SequenceEqual(SHA256.HashData(file[..end]))
        )
            return null;
        int format = BinaryPrimitives.ReadInt32LittleEndian(file[8..]);
        return format <= Format
            ? file[HeaderBytes..end].ToArray()
            : throw new StorageException(
                path,
                $"this has format {format}, and this release reads up to format {Format}.",
                "It was left untouched. Use the newer release that wrote it."
            );
    }
}
