using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Rules;

namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>What a branch has decided about one of several sites.</summary>
/// <param name="Held">Cells that it has, in reading order.</param>
/// <param name="Totals">Limits on its own share of the problem's totals.</param>
internal sealed record Brief(SiteBox Box, Zone[] Barred, int[] Held, TotalRule[] Totals)
{
    public static Brief Read(BinaryReader reader) =>
        new(
            reader.ReadArray<SiteBox>()[0],
            reader.ReadArray<Zone>(),
            reader.ReadArray<int>(),
            reader.ReadList(() => TotalRule.Read(reader))
        );

    /// <summary>Each site has what the others leave of the total. Null if they cannot make it up.</summary>
    public static (Brief[] Briefs, Interval Total)? ShareSize(Brief[] briefs, Interval allowed)
    {
        static int Whole(long cells) => (int)Math.Clamp(cells, 0, int.MaxValue);
        (long least, long most) = (briefs.Sum(brief => (long)brief.Box.Size.Min), briefs.Sum(brief => (long)brief.Box.Size.Max));
        Interval total = allowed.Clip(Whole(least), Whole(most));
        Interval Left(Interval own) => new(Whole(total.Min - (most - own.Max)), Whole(total.Max - (least - own.Min)));
        return total.Slack < 0 ? null : ([.. briefs.Select(brief => brief.WithSize(Left(brief.Box.Size)))], total);
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray([Box]);
        writer.WriteArray(Barred);
        writer.WriteArray(Held);
        writer.WriteList(Totals, total => total.Write(writer));
    }

    /// <summary>Sites with the same brief can change places, so a decision about one of them need not be tried for each.</summary>
    public bool IsSameAs(Brief other) =>
        Box == other.Box && Barred.SequenceEqual(other.Barred) && Held.SequenceEqual(other.Held) && Totals.SequenceEqual(other.Totals);

    public Brief Avoiding(params IEnumerable<Zone> zones) => this with { Barred = [.. Barred, .. zones] };

    public Brief Holding(int cell) => this with { Held = [.. Held.Append(cell).Order()] };

    public Brief WithSize(Interval size) => this with { Box = Box with { Size = Box.Size.Clip(size.Min, size.Max) } };

    public Brief WithTotal(TotalRule rule)
    {
        TotalRule old = Array.Find(Totals, total => total.Factor == rule.Factor) ?? rule;
        TotalRule both = rule with { Least = Math.Max(rule.Least, old.Least), Most = Math.Min(rule.Most, old.Most) };
        return this with { Totals = [.. Totals.Where(total => total.Factor != rule.Factor), both] };
    }

    /// <summary>Its bounding box meets a block, as it must if it has a cell there.</summary>
    public Brief Reaching(Block block)
    {
        static Extent Meeting(Extent extent, int first, int last) => new(extent.First.Clip(0, last), extent.Last.Clip(first, int.MaxValue));
        return this with
        {
            Box = Box with { Rows = Meeting(Box.Rows, block.Top, block.Bottom), Columns = Meeting(Box.Columns, block.Left, block.Right) },
        };
    }
}
