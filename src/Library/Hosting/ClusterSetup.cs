using System.Reflection;
using System.Text;
using Akka.Configuration;
using Siting.Formats;
using Siting.Messages;
using Siting.Node.Hosting;
using Siting.Seed.Hosting;
using Siting.Studies.Problems;
using Siting.Transport;

namespace Siting.Library.Hosting;

/// <summary>What a seed, a node or a client is started with.</summary>
/// <param name="Log">Takes one line for the person who runs it.</param>
/// <param name="SettingsFile">HOCON that overrides the built-in settings.</param>
internal sealed record ClusterSetup(Action<string> Log, string? SettingsFile = null)
{
    public ModelCatalog Models { get; init; } = ModelCatalog.BuiltIn;

    /// <summary>The release and a hash of its sources.</summary>
    public static string Build
    {
        get
        {
            Assembly library = typeof(ClusterSetup).Assembly;
            string hashes = library.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "SourceHashes").Value!;
            string hash = Blob.Of(Encoding.ASCII.GetBytes(string.Concat(hashes.Split(' ').Order(StringComparer.Ordinal)))).Hash;
            return $"{library.GetName().Version!.ToString(3)}-{hash[..12]}";
        }
    }

    /// <inheritdoc cref="SeedHost.RunAsync"/>
    public Task RunSeedAsync(SeedOptions options, Action<JoinString, bool> onReady, CancellationToken stop) =>
        SeedHost.RunAsync(options, ToInstallation(), onReady, stop);

    /// <inheritdoc cref="NodeHost.RunAsync"/>
    public Task RunNodeAsync(NodeOptions options, CancellationToken stop) => NodeHost.RunAsync(options, ToInstallation(), stop);

    /// <exception cref="InputException">The settings cannot be used.</exception>
    public Installation ToInstallation()
    {
        var installation = new Installation(Build, Models.Models, Log);
        if (SettingsFile is not { } path)
            return installation;
        string text = InputException.Reading(path, () => File.ReadAllText(path));
        try
        {
            installation = installation with { Overrides = ConfigurationFactory.ParseString(text) };
            installation.CheckOverrides();
            return installation;
        }
        catch (Exception error)
        {
            throw new InputException(
                path,
                $"these settings cannot be used ({error.Message.TrimEnd('.')}).",
                "Compare them with the files under hocon/."
            );
        }
    }
}
