using System.Collections;
using System.Runtime.CompilerServices;
using Siting.Checker;
using Siting.Checker.Cover;
using Siting.Checker.Hauls;
using Siting.Checker.Site;
using Siting.SearchCore.Engine;

namespace Siting.Studies.Certificates;

/// <summary>A goal as the decisions of a branch, from which any process that has its root can rebuild it.</summary>
internal static class GoalCodec
{
    // Reduced needs are large, so they travel as the decisions that they were reduced by, in turn.
    private static readonly ConditionalWeakTable<Needs, (State[] Facilities, int[] Met)[]> Reductions = [];

    /// <summary>Applies a step, and notes what it takes to encode the goals that are left.</summary>
    public static Goal[] Step(Goal goal, Reader step)
    {
        Goal[] left = goal.Step(step);
        if (goal is CoverGoal before && left is [CoverGoal after] && !ReferenceEquals(after.Needs, before.Needs))
            Reductions.AddOrUpdate(after.Needs, [.. ReductionsOf(before.Needs), (before.Facilities, before.Met)]);
        return left;
    }

    public static void Write(Goal goal, BinaryWriter writer)
    {
        switch (goal)
        {
            case SiteGoal site:
                writer.WriteArray(site.Ranges);
                writer.Write(site.MostHalf);
                writer.WriteArray(site.Plot?.Spots ?? []);
                writer.WriteList(site.Stops, writer.WriteArray);
                break;
            case CoverGoal cover:
                writer.WriteList<(State[] Facilities, int[] Met)>([.. ReductionsOf(cover.Needs), (cover.Facilities, cover.Met)], each =>
                {
                    writer.WriteArray(each.Facilities);
                    writer.WriteArray(each.Met);
                });
                break;
            case HaulGoal haul:
                var barred = new byte[((haul.Barred?.Length ?? 0) + 7) / 8];
                haul.Barred?.CopyTo(barred, 0);
                writer.WriteArray(haul.Sites);
                writer.WriteArray(barred);
                break;
        }
    }

    public static Goal Read(Goal root, BinaryReader reader)
    {
        if (root is SiteGoal site)
        {
            (Interval[] ranges, int half, State[] spots) = (reader.ReadArray<Interval>(), reader.ReadInt32(), reader.ReadArray<State>());
            Plot? plot = spots is []
                ? null
                : new(new(ranges[0].Min, ranges[1].Max), new(ranges[2].Min, ranges[3].Max), site.Site.Columns, spots);
            return site with { Ranges = ranges, MostHalf = half, Plot = plot, Stops = reader.ReadList(reader.ReadArray<int>) };
        }

        if (root is HaulGoal haul)
        {
            haul = haul with { Sites = reader.ReadArray<State>() };
            return (
                haul with
                {
                    Barred = reader.ReadArray<byte>() is [_, ..] bits ? new BitArray(bits) { Length = haul.Network.Hauls } : null,
                }
            ).Narrowed()[0];
        }

        var cover = (CoverGoal)root;
        foreach (
            (int at, (State[] facilities, int[] met)) in reader.ReadList(() => (reader.ReadArray<State>(), reader.ReadArray<int>())).Index()
        )
            cover = (at == 0 ? cover : (CoverGoal)Move.Of(cover, CoverStep.Reduce).Goals[0]) with { Facilities = facilities, Met = met };
        return cover;
    }

    public static (State[] Facilities, int[] Met)[] ReductionsOf(Needs needs) =>
        Reductions.TryGetValue(needs, out (State[], int[])[]? known) ? known : [];
}
