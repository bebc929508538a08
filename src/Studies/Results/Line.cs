namespace Siting.Studies.Results;

internal enum LineKind
{
    Text,

    /// <summary>Its cells are a name and a value.</summary>
    Field,
    Header,
    Row,
}

/// <summary>A line of a summary, as a terminal shows it. A page lays it out from its cells.</summary>
internal sealed record Line(string Text, LineKind Kind, IReadOnlyList<string> Cells)
{
    public static implicit operator Line(string text) => new(text, LineKind.Text, []);

    public override string ToString() => Text;
}
