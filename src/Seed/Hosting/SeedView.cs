using System.Net;
using System.Security.Cryptography;
using System.Text;
using Siting.Messages;
using Siting.Seed.Dispatch;
using Siting.Seed.Jobs;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Seed.Hosting;

/// <summary>What a dashboard may see of a seed, and where it is served. Like any client, it sees a job only as it was last saved.</summary>
internal sealed class SeedView(HostPort address, string joinToken, SeedRequestHandler requests, JobStore store)
{
    public IPEndPoint Endpoint => new(LocalAddress.Resolve(address.Host), address.Port);

    /// <summary>Null on loopback. It is a one-way function of the join token: it changes with that, and cannot be used to join.</summary>
    public string? Token { get; } =
        LocalAddress.IsLoopback(address.Host)
            ? null
            : Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(joinToken), "view"u8))[..32];

    public string Url => $"http://{address}/{(Token is null ? "" : $"?token={Token}")}";

    public Task<(ClusterSummary Cluster, LabEvents Events)> DescribeAsync() => requests.DescribeAsync();

    /// <summary>Null if there is no such job.</summary>
    public async Task<(Checkpoint Saved, JobFolder Files)?> ReadAsync(string job) =>
        store.Has(job) ? (Checkpoint.Decode(await store.ReadCheckpointAsync(job)), store.Find(job).Folder) : null;
}
