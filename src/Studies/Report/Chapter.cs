using Siting.Studies.Report.Maps;
using Siting.Studies.Results;

namespace Siting.Studies.Report;

/// <summary>The report's first page, for a reader who will read no other.</summary>
/// <param name="Objective">What the number in the verdict measures.</param>
internal sealed record Brief(string Question, string Answer, string? Where, string? Why, string Objective);

/// <summary>One part of the report. Its words come first, then its bars, and then its maps.</summary>
internal sealed record Chapter(string Heading, params Line[] Lines)
{
    public Bars? Bars { get; init; }

    public Figure[] Figures { get; init; } = [];
}

/// <summary>A bar chart.</summary>
internal sealed record Bars(string Caption, params Bar[] Rows)
{
    /// <summary>The value at the right end. By default it is the longest bar's.</summary>
    public double? Scale { get; init; }
}

/// <param name="Value">0 or more.</param>
/// <param name="Text">The value in words.</param>
internal sealed record Bar(string Label, double Value, string Text)
{
    public double Start { get; init; }

    /// <summary>Where a line crosses it.</summary>
    public double? Mark { get; init; }
}
