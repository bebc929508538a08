using System.IO.Compression;
using System.Security.Cryptography;

namespace Siting.Checker;

/// <summary>
/// Checks a proof file against a statement. The proof is an answer, and then a tree of steps for each of its roots, depth first. A
/// step names no other, so there can be no cycle, and a goal that is left out shows as a proof that ends too soon.
/// </summary>
internal static class Verifier
{
    public const int Format = 1;
    public const long MostFileBytes = 2_000_000_000;
    private const long MostBytesHeld = 2_000_000_000;
    private const int HashBytes = SHA256.HashSizeInBytes;

    public static ReadOnlySpan<byte> Magic => "SITINGPROOF\n"u8;

    /// <summary>Those bytes, the format, and the hashes of the statement and of the rest of the file.</summary>
    public static int HeaderBytes => Magic.Length + 1 + (2 * HashBytes);

    /// <param name="file">It is read twice: first for its checksum, so that damage is told at once.</param>
    /// <param name="stepped">Called after each step.</param>
    /// <exception cref="InvalidDataException">The file is no proof, or is damaged.</exception>
    /// <exception cref="ProofException">It does not hold.</exception>
    public static (Answer Answer, Finding[] Findings) Verify(byte[] statement, Stream file, Action stepped)
    {
        ProofException.Unless(
            ReadHeader(file).AsSpan().SequenceEqual(SHA256.HashData(statement)),
            "it is of another problem, or of other data"
        );
        using var body = new GZipStream(file, CompressionMode.Decompress, leaveOpen: true);
        try
        {
            var proof = new Reader(new byte[1 << 16], body);
            var answer = Answer.Read(proof);

            Claims claims = Statement.Read(statement).ClaimsOf(answer);
            foreach (Func<Goal[]> root in claims.Roots)
                Close(root(), proof, stepped);
            ProofException.Unless(proof.IsAtEnd, "it goes on past its last step");
            return (answer, claims.Findings);
        }
        catch (OverflowException)
        {
            throw new ProofException("its numbers are too large");
        }
    }

    // Returns the statement's hash.
    private static byte[] ReadHeader(Stream file)
    {
        var header = new byte[HeaderBytes];
        if (file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false) < header.Length || !header.AsSpan().StartsWith(Magic))
            throw new InvalidDataException("this is no proof that Siting wrote");
        if (header[Magic.Length] != Format)
            throw new InvalidDataException($"it has format {header[Magic.Length]}, and this release reads format {Format}");
        if (file.Length > MostFileBytes)
            throw new InvalidDataException($"it is larger than the {MostFileBytes:N0} bytes that a proof may have");
        if (!SHA256.HashData(file).AsSpan().SequenceEqual(header.AsSpan(^HashBytes)))
            throw new InvalidDataException("it is damaged or cut off");
        file.Position = header.Length;
        return header[^(2 * HashBytes)..^HashBytes];
    }

    private static void Close(Goal[] roots, Reader proof, Action stepped)
    {
        Stack<(Goal Goal, long Held)> open = new(roots.Select(root => (root, 0L)));
        while (open.TryPop(out (Goal Goal, long) next))
        {
            foreach (Goal child in Enumerable.Reverse(next.Goal.Step(proof)))
                open.Push((child, 200 + (open.TryPeek(out (Goal Goal, long Held) below) ? below.Held + child.SizeBeside(below.Goal) : 0)));
            ProofException.Unless(open.Count == 0 || open.Peek().Held <= MostBytesHeld, "it keeps too many goals open at once");
            stepped();
        }
    }
}
