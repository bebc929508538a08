namespace Siting.Studies.Roads;

/// <summary>Which ways a road may be used, by the order of its vertices.</summary>
[Flags]
internal enum Passage
{
    Closed = 0,
    Forward = 1,
    Backward = 2,
    Both = Forward | Backward,
}

/// <summary>Reads a column that marks one-way roads. What a letter means depends on the others in the column.</summary>
internal sealed class OneWayColumn
{
    public const string Cure = "It must be yes, no or -1 for against the line; or F, T and B; or FT and TF.";
    private readonly bool isFromTo,
        isEsri;

    /// <param name="place">The file and the column, for a warning.</param>
    public OneWayColumn(IEnumerable<string> values, string place, Action<string> warn)
    {
        HashSet<string> seen = new(values, StringComparer.OrdinalIgnoreCase);
        (isFromTo, isEsri) = (seen.Contains("B"), seen.Overlaps(["FT", "TF"]));
        if (!isFromTo && seen.Overlaps(["T", "F"]))
            warn(
                $"{place} has T or F and no B, so those are taken for true and false. If they mean against and along the line, write -1 and 1."
            );
        if (isEsri && seen.Contains("N"))
            warn($"{place} has FT or TF, so N is taken to close a road both ways, as in ArcGIS.");
    }

    /// <summary>Null for an unknown mark.</summary>
    public Passage? Of(string text) =>
        text.ToLowerInvariant() switch
        {
            "f" when isFromTo => Passage.Forward,
            "t" when isFromTo => Passage.Backward,
            "n" when isEsri => Passage.Closed,
            "yes" or "true" or "1" or "1.0" or "y" or "t" or "ft" => Passage.Forward,
            "-1" or "-1.0" or "reverse" or "tf" => Passage.Backward,
            "" or "no" or "false" or "0" or "0.0" or "n" or "f" or "b" or "both" or "reversible" or "alternating" => Passage.Both,
            _ => null,
        };
}
