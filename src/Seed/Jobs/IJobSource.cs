using Siting.Seed.Dispatch;

namespace Siting.Seed.Jobs;

/// <summary>Where the singleton finds its jobs, and leaves them when they end. No call blocks.</summary>
internal interface IJobSource
{
    /// <summary>The jobs that have not ended, from their last checkpoints, in the order in which they came.</summary>
    Task<JobRun[]> LoadAsync();

    void JobEnded(JobRun run);
}
