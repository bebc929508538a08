using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Rules;

/// <summary>Bounds on the sum of one of the problem's factors over the site.</summary>
internal sealed record TotalRule(int Factor, double Least = double.NegativeInfinity, double Most = double.PositiveInfinity)
{
    public static TotalRule Read(BinaryReader reader) => new(reader.ReadInt32(), reader.ReadDouble(), reader.ReadDouble());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Factor);
        writer.Write(Least);
        writer.Write(Most);
    }

    public bool IsMetBy(double[][] factors, ReadOnlySpan<int> cells)
    {
        Amount total = Amount.Sum(factors[Factor], cells);
        return !total.Exceeds(Amount.Of(Most)) && !Amount.Of(Least).Exceeds(total);
    }

    /// <summary>Whether all that meets another rule meets this one.</summary>
    public bool Admits(TotalRule other) => Factor == other.Factor && Least <= other.Least && other.Most <= Most;
}

/// <summary>What a site must meet besides its size and perimeter, after Kao (1996). Null is no limit.</summary>
internal sealed record SiteRules
{
    /// <summary>Cells with no site cell above and none to the left.</summary>
    public int? MaxCorners { get; init; }

    /// <summary>The longest run of thin cells in a row between two that are not. A thin cell has no site cell above or below.</summary>
    public int? MaxBridge { get; init; }

    /// <summary>Columns from the top cell, which is the first in reading order.</summary>
    public int? MaxReachX { get; init; }

    /// <summary>Rows from the top cell.</summary>
    public int? MaxReachY { get; init; }

    public bool AllowsHoles { get; init; } = true;

    /// <summary>The side of a square that can slide through all of the site.</summary>
    public int MinWidth { get; init; } = 1;

    /// <summary>The worst objective that is accepted.</summary>
    public double Cutoff { get; init; } = double.PositiveInfinity;

    /// <summary>Cells in reading order.</summary>
    public int[] MustInclude { get; init; } = [];

    public TotalRule[] Totals { get; init; } = [];

    internal bool ConcernOutline =>
        MaxCorners is not null || MaxBridge is not null || MaxReachX is not null || MaxReachY is not null || !AllowsHoles;

    internal static SiteRules Read(BinaryReader reader)
    {
        int? Limit() => reader.ReadInt32() is >= 0 and int limit ? limit : null;
        return new SiteRules
        {
            MaxCorners = Limit(),
            MaxBridge = Limit(),
            MaxReachX = Limit(),
            MaxReachY = Limit(),
            AllowsHoles = reader.ReadBoolean(),
            Cutoff = reader.ReadDouble(),
            MustInclude = reader.ReadArray<int>(),
            Totals = reader.ReadList(() => TotalRule.Read(reader)),
        };
    }

    internal void Write(BinaryWriter writer)
    {
        foreach (int? limit in new[] { MaxCorners, MaxBridge, MaxReachX, MaxReachY })
            writer.Write(limit ?? -1);
        writer.Write(AllowsHoles);
        writer.Write(Cutoff);
        writer.WriteArray(MustInclude);
        writer.WriteList(Totals, total => total.Write(writer));
    }
}
