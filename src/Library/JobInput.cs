using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Local;
using Siting.Seed.Storage;

namespace Siting.Library;

/// <summary>A problem as a local checkpoint stores it. It judges whether a stored one is the same.</summary>
internal sealed class JobInput(Problem problem) : IJobInput
{
    public string Name => problem.Name;

    public IProblem Problem => problem.Study.Problem;

    public bool Maximises => problem.Study.Maximises;

    public byte[] EncodeContext() => problem.Study.EncodeContext();

    public (JobState State, bool IsSameProblem)? StateToResume(Checkpoint stored, JobFolder files, SearchRules rules)
    {
        if (stored.Header.Model != problem.Model || stored.Header.Maximises != Maximises)
            return null;
        if (stored.Header.Problem == Blob.Of(Problem.Encode()))
            return (stored.State, stored.State.Doubt != ReopenReason.Preparation);

        // An earlier release may have encoded or rounded the same problem otherwise. Its closures are judged on its own numbers.
        IProblem earlier = problem.Models.Decode(problem.Model, files.ReadProblem(stored.Header));
        if (earlier.Extends(Problem))
            throw new StorageException(
                files.Path,
                "this checkpoint is of a search for a certificate.",
                "Add --certificate, or leave --resume out."
            );
        bool isExtended = Problem.Extends(earlier);
        if (isExtended || Problem.Agrees(earlier))
        {
            bool hidesAStep =
                stored.State.Closing is null
                && stored.OpenToSearch(earlier, rules, files, LocalCheckpoints.StartAfresh).Doubt == ReopenReason.Tolerance;
            return (hidesAStep ? stored.State with { Doubt = ReopenReason.Tolerance } : stored.State, !isExtended);
        }

        bool hasSameFiles =
            problem.Study.Provenance?.HasInputsOf(problem.Models.Restore(earlier, files.ReadContext(stored.Header)).Provenance) == true;
        return hasSameFiles ? (stored.State with { Doubt = ReopenReason.Preparation }, false) : null;
    }
}
