namespace Siting.Formats.Toml;

/// <summary>What a TOML file's keys mean, for explaining a mistake.</summary>
internal interface IKeyGuide
{
    /// <summary>Where a key that strayed into a table belongs. Null if nowhere, or in that table too.</summary>
    /// <param name="table">Its dotted name, which is empty at the top.</param>
    string? HomeOf(Section root, string table, string key);

    /// <summary>Whether a table is one that may be written many times.</summary>
    bool IsList(string table);

    /// <summary>The unit of a key that takes a plain number, for someone who wrote one of their own.</summary>
    string? UnitOf(string key);
}
