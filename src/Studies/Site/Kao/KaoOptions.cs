using System.Text.RegularExpressions;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Studies.Layers;

namespace Siting.Studies.Site.Kao;

/// <summary>The option file of Kao (1996), Appendix 2: a name and a value on each line, with optional = and ; and # for comments.</summary>
internal sealed partial class KaoOptions
{
    private static readonly string[] PlainNames =
    [
        "AREAmin",
        "AREAmax",
        "w0",
        "U0",
        "L0",
        "l0",
        "u0",
        "o0",
        "currBestObj",
        "objOptDir",
        "alternative",
        "checkNoninferior",
        "checkBestObj",
        "checkHcon",
        "maxWidthTo1st",
        "maxHeightTo1st",
        "maxCornerCells",
        "maxCornerGrids",
    ];

    private readonly Dictionary<string, (string Value, int Line)> options = [];
    private readonly string path;
    private readonly Faults faults;

    /// <param name="warn">Told of options for factors that were not given.</param>
    /// <param name="faults">Takes the mistakes. A wrong value then reads as absent.</param>
    public KaoOptions(string path, int factors, Action<string> warn, Faults faults)
    {
        (this.path, this.faults) = (path, faults);
        string[] known =
        [
            .. PlainNames,
            .. Enumerable.Range(1, factors).SelectMany(factor => "wluLUo".Select(letter => $"{letter}{factor}")),
        ];
        foreach ((int index, string line) in TextFile.Read(path, Limits.NoteBytes).ReplaceLineEndings("\n").Split('\n').Index())
        {
            foreach (
                string statement in line.Split('#')[0].Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            )
            {
                string place = $"{path}:{index + 1}";
                Match match = Statement().Match(statement);
                string name = Usual(match.Groups["name"].Value);
                if (!match.Success)
                    faults.Add(
                        new InputException(
                            place,
                            $"{TextFile.Quote(statement)} is no option.",
                            "Write a name and a value, as in: AREAmin = 12;"
                        )
                    );
                else if (!known.Contains(name) && FactorOption().IsMatch(name))
                    warn($"{place}: {name} is passed over, since only {factors} factor layers are given.");
                else if (!known.Contains(name))
                    faults.Add(
                        new InputException(
                            place,
                            $"unknown option {TextFile.Quote(name)}.",
                            $"Did you mean \"{Spelling.Nearest(name, known)}\"?"
                        )
                    );
                else if (!options.TryAdd(name, (match.Groups["value"].Value, index + 1)))
                    faults.Add(new InputException(place, $"{name} was set on line {options[name].Line} too.", "Keep one."));
            }
        }
    }

    public double? Number(string name, double least = double.MinValue) =>
        Parse<double>(name, $"a number{(least == 0 ? ", 0 or more" : "")}, with a point for decimals", text =>
            Selection.Number(text) is { } number && number >= least ? number : null
        );

    public int? Whole(string name, int least) =>
        Parse<int>(name, $"a whole number, {least} or more", text =>
            Selection.Number(text) is { } number ? Section.AsWhole(number, least) : null
        );

    public int Required(string name, int least)
    {
        if (!options.ContainsKey(name))
            faults.Add(new InputException(path, $"{name} is missing.", $"Add it, as in: {name} = 12;"));
        return Whole(name, least) ?? least;
    }

    public bool? Flag(string name) => Parse<bool>(name, "true or false", text => text.ToLowerInvariant() switch
            {
                "true" or "1" => true,
                "false" or "0" => false,
                _ => null,
            });

    public bool? Maximises(string name) => Parse<bool>(name, "tominimize or tomaximize", text => text.ToLowerInvariant() switch
            {
                "tomaximize" => true,
                "tominimize" => false,
                _ => null,
            });

    // Case tells the short names apart: u1 bounds a cell, and U1 the total.
    private static string Usual(string written) =>
        Array.Find(PlainNames, name => name.Length > 2 && name.Equals(written, StringComparison.OrdinalIgnoreCase)) switch
        {
            "maxCornerGrids" => "maxCornerCells",
            var name => name ?? written,
        };

    [GeneratedRegex(@"^(?<name>[^\s=]+)(\s*=\s*|\s+)(?<value>[^\s=]+)$")]
    private static partial Regex Statement();

    [GeneratedRegex("^[wluLUo][1-9][0-9]*$")]
    private static partial Regex FactorOption();

    private T? Parse<T>(string name, string expected, Func<string, T?> parse)
        where T : struct
    {
        if (!options.TryGetValue(name, out (string Value, int Line) option))
            return null;
        T? value = parse(option.Value);
        if (value is null)
            faults.Add(
                new InputException($"{path}:{option.Line}", $"{name} is {TextFile.Quote(option.Value)}.", $"It must be {expected}.")
            );
        return value;
    }
}
