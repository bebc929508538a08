using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Rules;

namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>What a branch has decided about one of several sites.</summary>
/// <param name="Held">Cells that it has, in reading order.</param>
/// <param name="Totals">Limits on its own share of the problem's totals.</param>
internal sealed record SiteConstraints(SiteBox Box, Zone[] Barred, int[] Held, TotalRule[] Totals)
{
    public static SiteConstraints Read(BinaryReader reader) =>
        new(
            reader.ReadArray<SiteBox>()[0],
            reader.ReadArray<Zone>(),
            reader.ReadArray<int>(),
            reader.ReadList(() => TotalRule.Read(reader))
        );

    /// <summary>Each site has what the others leave of the total. Null if they cannot make it up.</summary>
    public static (SiteConstraints[] BySite, Interval Total)? ShareSize(SiteConstraints[] bySite, Interval allowed)
    {
        static int Whole(long cells) => (int)Math.Clamp(cells, 0, int.MaxValue);
        (long least, long most) = (
            bySite.Sum(constraints => (long)constraints.Box.Size.Min),
            bySite.Sum(constraints => (long)constraints.Box.Size.Max)
        );
        Interval total = allowed.Clip(Whole(least), Whole(most));
        Interval Left(Interval own) => new(Whole(total.Min - (most - own.Max)), Whole(total.Max - (least - own.Min)));
        return total.Slack < 0 ? null : ([.. bySite.Select(constraints => constraints.WithSize(Left(constraints.Box.Size)))], total);
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray([Box]);
        writer.WriteArray(Barred);
        writer.WriteArray(Held);
        writer.WriteList(Totals, total => total.Write(writer));
    }

    /// <summary>Sites with the same constraints can change places, so a decision about one of them need not be tried for each.</summary>
    public bool IsSameAs(SiteConstraints other) =>
        Box == other.Box && Barred.SequenceEqual(other.Barred) && Held.SequenceEqual(other.Held) && Totals.SequenceEqual(other.Totals);

    public SiteConstraints Avoiding(params IEnumerable<Zone> zones) => this with { Barred = [.. Barred, .. zones] };

    public SiteConstraints Holding(int cell) => this with { Held = [.. Held.Append(cell).Order()] };

    public SiteConstraints WithSize(Interval size) => this with { Box = Box with { Size = Box.Size.Clip(size.Min, size.Max) } };

    public SiteConstraints WithTotal(TotalRule rule)
    {
        TotalRule old = Array.Find(Totals, total => total.Factor == rule.Factor) ?? rule;
        TotalRule both = rule with { Least = Math.Max(rule.Least, old.Least), Most = Math.Min(rule.Most, old.Most) };
        return this with { Totals = [.. Totals.Where(total => total.Factor != rule.Factor), both] };
    }

    /// <summary>Its bounding box meets a block, as it must if it has a cell there.</summary>
    public SiteConstraints Reaching(Block block)
    {
        static Extent Meeting(Extent extent, int first, int last) => new(extent.First.Clip(0, last), extent.Last.Clip(first, int.MaxValue));
        return this with
        {
            Box = Box with { Rows = Meeting(Box.Rows, block.Top, block.Bottom), Columns = Meeting(Box.Columns, block.Left, block.Right) },
        };
    }
}
