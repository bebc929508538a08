using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Siting.Formats;

namespace Siting.Studies.Site.Kao;

/// <summary>Turns the command line of Kao's 1996 program into an ordinary problem file, with the paper's defaults.</summary>
internal static class Sitecomp
{
    private const int MostTies = 10;

    /// <exception cref="InputException">The option file is wrong.</exception>
    public static string ToToml(string mask, IReadOnlyList<string> factors, string optionFile, Action<string> warn) =>
        Faults.Collect(faults =>
        {
            foreach (string layer in factors.Prepend(mask))
                faults.Try(() => FileStart.Of(layer));
            return faults.Any ? "" : Translate(mask, factors, new KaoOptions(optionFile, factors.Count, warn, faults));
        });

    private static string Translate(string mask, IReadOnlyList<string> factors, KaoOptions options)
    {
        var toml = new StringBuilder();
        void Key(string key, object? value) =>
            toml.Append(
                value switch
                {
                    null => "",
                    string text => $"{key} = \"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"\n",
                    bool flag => $"{key} = {(flag ? "true" : "false")}\n",
                    _ => string.Create(CultureInfo.InvariantCulture, $"{key} = {value}\n"),
                }
            );
        string? Goal(string name) =>
            options.Maximises(name) is { } maximises
                ? maximises
                    ? "max"
                    : "min"
                : null;

        Key("model", "site");
        Key("goal", Goal("objOptDir") ?? "min");
        Key("headerless", true);
        Key("mask", Path.GetFullPath(mask));
        int least = options.Required("AREAmin", 1),
            most = options.Required("AREAmax", least);
        toml.Append(CultureInfo.InvariantCulture, $"\n[site]\ncells = [{least}, {most}]\n");
        Key("compactness", options.Number("w0", 0) ?? 1);
        Key("max_half_perimeter", options.Whole("U0", 0));
        Key("cutoff", options.Number("currBestObj"));
        Key("max_bridge", options.Whole("checkHcon", 0) ?? 0);
        Key("max_reach_x", options.Whole("maxWidthTo1st", 0) ?? most);
        Key("max_reach_y", options.Whole("maxHeightTo1st", 0) ?? most);
        Key("max_corners", options.Whole("maxCornerCells", 0) ?? Math.Max(1, most / 2));
        string[] names = [.. factors.Select(layer => Path.GetFileNameWithoutExtension(layer))];
        for (int factor = 1; factor <= factors.Count; factor++)
        {
            toml.Append("\n[[factor]]\n");
            Key("name", names.Distinct().Count() == names.Length && !names.Contains("") ? names[factor - 1] : $"factor {factor}");
            Key("raster", Path.GetFullPath(factors[factor - 1]));
            Key("weight", options.Number($"w{factor}") ?? 1);
            Key("goal", Goal($"o{factor}"));
            foreach ((string key, char letter) in new[] { ("min_value", 'l'), ("max_value", 'u'), ("min_total", 'L'), ("max_total", 'U') })
                Key(key, options.Number($"{letter}{factor}"));
        }

        // This one only chose what the old program printed on its way, but a slip in it is still worth a word.
        options.Flag("checkBestObj");
        bool overlap = options.Flag("alternative") ?? true;
        toml.Append(
            options.Flag("checkNoninferior") ?? true
                ? "\n[results]\nnoninferior = true\n"
                : $"\n[results]\ncount = {MostTies}\nties = true\noverlap = {(overlap ? "true" : "false")}\n"
        );
        return toml.ToString();
    }
}
