using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Storage;
using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Library;

/// <summary>Turns what a job has stored back into its study and its result.</summary>
internal static class SavedJobs
{
    public static IStudy StudyIn(JobFolder files, JobHeader header) =>
        ModelCatalog.BuiltIn.Restore(header.Model, files.ReadProblem(header), files.ReadContext(header));

    /// <param name="job">The checkpoint's, if it has been restored already.</param>
    public static Result ResultOf(Checkpoint saved, IStudy study, Job? job = null) =>
        new(study, (job ?? saved.OpenToRead(study.Problem, 0)).Outcome, saved.History, saved.History.Searched);
}
