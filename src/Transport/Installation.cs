using Akka.Configuration;
using Siting.SearchCore.Engine;

namespace Siting.Transport;

/// <summary>What the program tells its seed, node or client about itself.</summary>
/// <param name="Build">Only equal builds may talk to each other.</param>
/// <param name="Log">Takes one line for the person who runs it.</param>
/// <param name="Overrides">The user's settings, which go before ours.</param>
internal sealed record Installation(string Build, IReadOnlyList<IModel> Models, Action<string> Log, Config? Overrides = null)
{
    public IModel Model(string name) =>
        Models.FirstOrDefault(model => model.Name == name) ?? throw new NotSupportedException($"This release has no model \"{name}\".");

    /// <param name="role">The name of a file under hocon/.</param>
    public Config Settings(string role) => (Overrides ?? Config.Empty).WithFallback(Embedded(role)).WithFallback(Embedded("common"));

    /// <summary>Our own settings are checked by name and kind, since a slip there would go unnoticed.</summary>
    /// <exception cref="FormatException">One is unknown or malformed.</exception>
    public void CheckOverrides()
    {
        Config known = Embedded("seed").WithFallback(Embedded("node")).WithFallback(Embedded("common"));
        foreach (string key in Overrides?.GetConfig("siting")?.AsEnumerable().Select(setting => $"siting.{setting.Key}") ?? [])
        {
            if (!known.HasPath(key))
                throw new FormatException($"there is no setting {key}");
            if (key == "siting.show-akka-log")
                Overrides!.GetBoolean(key);
            else if (Overrides!.GetTimeSpan(key) <= TimeSpan.Zero)
                throw new FormatException($"{key} must be a time above 0");
        }
    }

    private static Config Embedded(string name)
    {
        using var reader = new StreamReader(typeof(Installation).Assembly.GetManifestResourceStream($"{name}.conf")!);
        return ConfigurationFactory.ParseString(reader.ReadToEnd());
    }
}
