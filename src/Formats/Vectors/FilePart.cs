using System.IO.Compression;
using Siting.Formats.Rasters;

namespace Siting.Formats.Vectors;

/// <summary>One of the files that make up a layer, read whole, from a folder or from an archive.</summary>
/// <param name="Name">For messages.</param>
internal sealed record FilePart(string Name, byte[] Bytes)
{
    // What is made of a file's bytes takes a few times their room.
    private const int Growth = 4;

    public string Text => Bytes.Length <= Limits.NoteBytes ? TextFile.Decode(Bytes) : throw TooLarge(Name, Bytes.Length, Limits.NoteBytes);

    /// <summary>The file beside a layer with this ending. Null if there is none.</summary>
    public static FilePart? Beside(string layer, string ending) => Sidecars.Find(layer, ending) is { } path ? Read(path) : null;

    public static FilePart Read(string path, int? mostBytes = null) => InputException.Reading(path, () =>
        {
            using FileStream file = FileStart.Open(path);
            return Read(path, file, file.Length, mostBytes ?? Array.MaxLength);
        });

    public static FilePart Unpack(string archive, ZipArchiveEntry entry)
    {
        // Deflate packs at most 1,032 bytes into one, so a header that claims more is not believed.
        if (entry.Length <= Limits.TextBytes && entry.Length > 1032 * (Math.Min(entry.CompressedLength, new FileInfo(archive).Length) + 1))
            throw new InvalidDataException("it claims more than it can hold");
        using Stream content = entry.IsEncrypted
            ? throw new InputException(archive, "it is locked with a password.", "Unpack it.")
            : entry.Open();
        string name = $"{archive}/{TextFile.Printable(entry.FullName)}";
        FilePart part = Read(name, content, entry.Length, Limits.TextBytes);
        return System.IO.Hashing.Crc32.HashToUInt32(part.Bytes) == entry.Crc32
            ? part
            : throw new InputException(name, "its checksum is wrong.", "Download or copy the archive again.");
    }

    private static FilePart Read(string name, Stream content, long length, int mostBytes)
    {
        if (length > mostBytes)
            throw TooLarge(name, length, mostBytes);
        Limits.CheckMemory(name, Growth * length);
        var bytes = new byte[length];
        content.ReadExactly(bytes);
        return new FilePart(name, bytes);
    }

    private static InputException TooLarge(string name, long length, int mostBytes) =>
        new(
            name,
            $"it has {length / 1e6:N0} MB, and the limit for such a file is {mostBytes / 1e6:N0} MB.",
            "Check that it is the right file, and clip it to the study area."
        );
}
