using Siting.Formats;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Library.Hosting.Services;

/// <summary>What a service is to run. Its paths are absolute.</summary>
/// <param name="Program">The words that start Siting.</param>
/// <param name="Flags">All but the join string.</param>
/// <param name="Data">A seed's folder.</param>
/// <param name="Settings">A file that it must be able to read.</param>
internal sealed record ServiceSpec(string[] Program, string[] Flags, JoinString? Join, string? Data, string? Settings);

/// <summary>The steps that install, remove and ask about one of Siting's two services. Each may be taken again.</summary>
/// <param name="role">"node" or "seed".</param>
internal abstract class ServiceManager(string role)
{
    public const string NotInstalled = "not installed";

    public abstract string Name { get; }

    /// <summary>Ends the sentence "Its log is".</summary>
    public abstract string LogPlace { get; }

    public abstract RunCommand Query { get; }

    public abstract IEnumerable<ServiceStep> Removal { get; }

    protected string Role => role;

    protected abstract string JoinFile { get; }

    /// <exception cref="TransportException">This system has neither kind of service.</exception>
    public static ServiceManager Here(string role) =>
        OperatingSystem.IsWindows() ? new WindowsServices(role, Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles))
        : OperatingSystem.IsLinux() ? new Systemd(role)
        : throw new TransportException(TransportTrouble.Mistake, "services are for Linux with systemd, and for Windows.");

    /// <exception cref="InputException">The service could not work, or would take over what is not its own.</exception>
    public ServiceStep[] Installation(ServiceSpec spec)
    {
        if (role == "seed" && spec.Join is { IsForNodes: true })
            throw new InputException("--join", "this join string only lets a node search.", "A standby needs the one in join.txt.");
        if (spec.Data is { } data && StorageException.Reading(data, () => SeedFolder.FirstForeignEntry(data)) is { } stranger)
            throw new InputException(
                data,
                $"the service's account would take this folder over, and {Path.GetFileName(stranger)} in it is not a seed's.",
                "Give --data a folder of its own."
            );
        string[] join = spec.Join is null ? [] : ["--join", $"@{JoinFile}"];
        return [.. Installation(spec, [.. spec.Program, role, .. spec.Flags, .. join, "--as-service"])];
    }

    /// <summary>"running", "starting", "stopping", "stopped", "failed" or <see cref="NotInstalled"/>.</summary>
    /// <param name="answer">What <see cref="Query"/> printed.</param>
    public abstract string State(string answer);

    protected abstract IEnumerable<ServiceStep> Installation(ServiceSpec spec, string[] command);
}
