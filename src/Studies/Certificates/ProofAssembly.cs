using System.IO.Compression;
using System.Security.Cryptography;
using Siting.Checker;

namespace Siting.Studies.Certificates;

/// <summary>
/// Puts pieces together by walking from the roots. It believes no node: each piece's steps are applied here, and the goals that they
/// leave are looked for next. A goal with no valid piece is missing, whoever said that it was done.
/// </summary>
internal static class ProofAssembly
{
    /// <param name="pieces">Of several for one goal, the last that is valid is taken.</param>
    /// <returns>The proof's file, which is whole only if no goal is missing, and the names of those that are.</returns>
    public static (byte[] Proof, List<byte[]> Missing) Of(byte[] statement, ProofObligations obligations, IEnumerable<Piece> pieces)
    {
        ILookup<UInt128, Piece> byGoal = pieces.Reverse().ToLookup(piece => piece.Key);
        (HashSet<Piece> used, List<byte[]> missing) = (new(ReferenceEqualityComparer.Instance), []);
        using var body = new MemoryStream();
        using (var packer = new GZipStream(body, CompressionLevel.Optimal, leaveOpen: true))
        {
            packer.Write(NumberWriter.Bytes(writer => Write(obligations.Answer!, writer)));
            foreach ((int root, Goal first) in obligations.Roots)
            {
                for (Stack<Goal> open = new([first]); open.TryPop(out Goal? goal);)
                {
                    // No piece is used twice, so the walk ends even if one leads back to itself.
                    byte[] name = obligations.Name(root, goal);
                    if (
                        byGoal[Piece.KeyOf(name)]
                            .Where(used.Add)
                            .Select(piece => Apply(piece, goal))
                            .FirstOrDefault(done => done is not null)
                        is not var (steps, left)
                    )
                    {
                        missing.Add(name);
                        continue;
                    }

                    packer.Write(steps);
                    left.ForEach(open.Push);
                }
            }
        }

        byte[] packed = body.ToArray();
        return ([.. Verifier.Magic, Verifier.Format, .. SHA256.HashData(statement), .. SHA256.HashData(packed), .. packed], missing);
    }

    public static void Write(Answer answer, NumberWriter writer)
    {
        writer.List(answer.Entries, entry =>
        {
            writer.Flag(entry.Plan is not null);
            if (entry.Plan is not null)
                writer.List(entry.Plan, place => writer.Number(place));
            writer.Numbers(entry.Slack, entry.Count);
            writer.List(entry.Detail, place => writer.Number(place));
        });
        writer.Number(answer.ImpactSlack);
    }

    // The goals that are left, the next one last. Null if the piece is not valid.
    private static (byte[] Steps, List<Goal> Left)? Apply(Piece piece, Goal goal)
    {
        try
        {
            (byte[] steps, List<Goal> open) = (piece.Steps(), [goal]);
            for (var reader = new Reader(steps); !reader.IsAtEnd;)
            {
                ProofException.Unless(open.Count > 0, "a piece goes on past its end");
                Goal next = open[^1];
                open.RemoveAt(open.Count - 1);
                open.AddRange(Enumerable.Reverse(GoalCodec.Step(next, reader)));
            }

            return (steps, open);
        }
        catch (Exception error) when (error is ProofException or OverflowException or InvalidDataException)
        {
            return null;
        }
    }
}
