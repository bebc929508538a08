using System.Collections.Immutable;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using Siting.SearchCore.Engine;

namespace Siting.Studies.Certificates;

/// <summary>
/// The first steps of one branch's proof. The goals that they leave are the branch's children. It is stored as a mark, the hash of the
/// goal's name, and the steps.
/// </summary>
internal sealed record Piece(byte[] Choices) : Solution(0, Choices)
{
    public UInt128 Key => BitConverter.ToUInt128(Choices, Mark.Length);

    private static int HeaderBytes => Mark.Length + Unsafe.SizeOf<UInt128>();

    private static ReadOnlySpan<byte> Mark => "piece of a proof"u8;

    public static UInt128 KeyOf(byte[] goalName) => BitConverter.ToUInt128(SHA256.HashData(goalName));

    public static Piece Of(byte[] goalName, byte[] steps) => new([.. Mark, .. BitConverter.GetBytes(KeyOf(goalName)), .. Pack(steps)]);

    public static Piece Read(byte[] choices) =>
        choices.AsSpan().StartsWith(Mark) && choices.Length >= HeaderBytes
            ? new(choices)
            : throw new BrokenInvariantException("A record is a piece of a proof.");

    public static byte[] Pack(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var packer = new DeflateStream(packed, CompressionLevel.Fastest))
            packer.Write(bytes);
        return packed.ToArray();
    }

    /// <exception cref="InvalidDataException">They are damaged.</exception>
    public static byte[] Unpack(byte[] packed, int from = 0)
    {
        using var unpacker = new DeflateStream(new MemoryStream(packed[from..]), CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        var buffer = new byte[1 << 14];
        for (int read; (read = unpacker.Read(buffer)) > 0;)
            bytes.Write(buffer, 0, bytes.Length < Pieces.MostBytes ? read : throw new InvalidDataException("A piece is too large."));
        return bytes.ToArray();
    }

    /// <inheritdoc cref="Unpack"/>
    public byte[] Steps() => Unpack(Choices, HeaderBytes);
}

/// <summary>
/// What a certifying search has gathered. As its incumbent, the pieces are reported, saved and mirrored in the same step as the branches
/// that they replace.
/// </summary>
internal sealed class Pieces(ImmutableList<Solution> all, long bytes) : Incumbent
{
    /// <summary>They are held in memory, and each checkpoint has them all.</summary>
    public const long MostBytes = 500_000_000;

    public static Pieces None { get; } = new([], 0);

    public override IReadOnlyList<Solution> Solutions => all;

    public override double Cutoff => double.PositiveInfinity;

    public override bool IsShared => false;

    public override bool IsOverfull => bytes > MostBytes;

    /// <summary>A repeat is harmless, so none is looked for.</summary>
    public override Incumbent Merge(Solution solution) => new Pieces(all.Add(solution), bytes + solution.Choices.Length);

    public override bool Beats(Incumbent earlier) => false;
}
