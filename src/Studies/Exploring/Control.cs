using System.Globalization;
using System.Text.RegularExpressions;
using Siting.Formats.Toml;

namespace Siting.Studies.Exploring;

/// <summary>A number of a problem file, or a rule that can be switched off, or both.</summary>
/// <param name="Key">Its path, as <see cref="TomlEditor"/> takes it.</param>
/// <param name="Value">A number, text or flag as the file has it, or else the one that it gets when it is switched on.</param>
internal sealed partial record Control(string Group, string Label, string[] Key, object Value)
{
    public string Id => string.Join('.', Key);

    /// <summary>The file has the key, with this value.</summary>
    public bool IsGiven { get; init; } = true;

    /// <summary>The key or table that goes when it is switched off. Null if it cannot be.</summary>
    public string[]? Rule { get; init; }

    /// <summary>That of a number which is written without one.</summary>
    public string BareUnit { get; init; } = "";

    public string Help { get; init; } = "";

    public bool IsWhole { get; init; }

    /// <summary>Where its slider ends, if the value has a natural limit.</summary>
    public double? Most { get; init; }

    /// <summary>The ids of those that ask another question, and are switched off when this is switched on.</summary>
    public string[] Replaces { get; init; } = [];

    /// <summary>A key and its TOML, set when this changes: what followed from this control, and must not change with it.</summary>
    public (string[] Key, string Literal)? Keeps { get; init; }

    /// <summary>Its name among the weight ranges.</summary>
    public string? Weight { get; init; }

    /// <summary>Without its unit. Null for a plain switch.</summary>
    public string? Text =>
        Value switch
        {
            double number => number.ToString(CultureInfo.InvariantCulture),
            string text => WithUnit().Match(text) is { Success: true } parts ? parts.Groups["number"].Value : text,
            _ => null,
        };

    public string Unit => WrittenUnit ?? BareUnit;

    private string? WrittenUnit =>
        Value is string text && WithUnit().Match(text) is { Success: true } parts ? parts.Groups["unit"].Value : null;

    /// <summary>What a user typed, as TOML. A number keeps the unit that the file had, and anything else is text for the reader to judge.</summary>
    public string Literal(string? typed) =>
        (typed ?? Text)?.Trim() is not { } text ? (Value is true ? "true" : "false")
        : !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) || !double.IsFinite(number)
            ? TomlEditor.Quoted(text)
        : WrittenUnit is { } unit ? TomlEditor.Quoted($"{number:0.###############}{(unit == "%" ? "" : " ")}{unit}")
        : number.ToString(CultureInfo.InvariantCulture);

    /// <summary>What a user typed, with its unit.</summary>
    public string InWords(string? typed) =>
        (typed ?? Text) is not { } text ? "on"
        : WithUnit().IsMatch(text) || Unit == "" ? text
        : $"{text}{(Unit is "%" or "°" ? "" : " ")}{Unit}";

    [GeneratedRegex(@"^\s*(?<number>-?[0-9.]+)\s*(?<unit>[\p{L}%].*?)\s*$")]
    private static partial Regex WithUnit();
}
