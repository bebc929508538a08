using System.IO.Compression;
using System.Security.Cryptography;
using Siting.Checker;
using Siting.SearchCore.Engine;
using Siting.Studies.Certificates;
using Siting.Studies.Problems;

namespace Siting.Tests.Unit.Certificates;

/// <summary>Drives a certified job on one thread, with room to plant faults, and takes proofs apart.</summary>
internal static class Certifying
{
    public static CertifiedProblem Of(IProblem problem) => new(problem, ModelCatalog.BuiltIn.FormatOf(problem.Model.Name));

    /// <param name="lie">Changes a node's report.</param>
    /// <param name="fault">Wraps the brancher of each of the problem's own searches.</param>
    /// <param name="reloads">The job is saved and restored after each report, and each lease has a search of its own.</param>
    public static Outcome Run(
        IProblem plain,
        double gap = 0,
        Func<Ledger, SubtreeReport, SubtreeReport> lie = null,
        Func<IBrancher, IBrancher> fault = null,
        bool reloads = false
    )
    {
        var job = new Job("test", 0, Of(plain), new SearchRules(gap));
        (ISearch Search, IBrancher Brancher) held = default;
        for (job.Advance(); !job.IsComplete; job.Advance())
        {
            Ledger ledger = job.Ledger;
            if (held.Search != ledger.Search)
                held = (
                    ledger.Search,
                    fault is not null && ledger.Incumbent.IsShared ? fault(ledger.Search.CreateBrancher()) : ledger.Search.CreateBrancher()
                );
            Lease lease = ledger.Grant();
            var subtree = new Subtree(
                held.Search,
                held.Brancher,
                lease.Open[0],
                Incumbent.Of(held.Search, ledger.Incumbent.SharedChoices()),
                job.Rules,
                reloads && !ledger.Incumbent.IsShared ? 0 : long.MaxValue
            );
            for (subtree.Step(); !subtree.HasEnded; subtree.Step())
            {
                if (reloads && !ledger.Incumbent.IsShared)
                    subtree.Recall();
            }

            SubtreeReport report = subtree.TakeReport();
            ledger.Apply(lease.Id, 1, 1, lie?.Invoke(ledger, report) ?? report);
            if (reloads)
                job = new Job("test", 0, job.Problem.Model.Decode(job.Problem.Encode()), job.Rules, job.Snapshot().Save());
        }

        return job.Outcome;
    }

    /// <summary>Null unless the proof holds.</summary>
    public static Finding[] Verify(Certifier certifier, byte[] proof)
    {
        try
        {
            (Answer answer, Finding[] findings) = Verifier.Verify(certifier.Bytes, new MemoryStream(proof), () => { });
            return certifier.OfTheObjective(answer, findings);
        }
        catch (ProofException)
        {
            return null;
        }
    }

    public static List<long> NumbersOf(byte[] proof)
    {
        var reader = new Reader(
            new byte[4096],
            new GZipStream(new MemoryStream(proof[Verifier.HeaderBytes..]), CompressionMode.Decompress)
        );
        List<long> numbers = [];
        while (!reader.IsAtEnd)
            numbers.Add(reader.Number());
        return numbers;
    }

    /// <summary>As a forger would: with both hashes right.</summary>
    public static byte[] Seal(byte[] statement, IEnumerable<long> numbers)
    {
        using var body = new MemoryStream();
        using (var packer = new GZipStream(body, CompressionLevel.Fastest))
            packer.Write(NumberWriter.Bytes(writer => writer.Numbers(numbers)));
        return [.. Verifier.Magic, Verifier.Format, .. SHA256.HashData(statement), .. SHA256.HashData(body.ToArray()), .. body.ToArray()];
    }
}
