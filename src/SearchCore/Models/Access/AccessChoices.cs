using Siting.SearchCore.Models.Cover;

namespace Siting.SearchCore.Models.Access;

/// <summary>What a search of this model hands on. The bytes are those of a cover plan, since the cover search offers some of them.</summary>
/// <param name="Plan">Candidates, rising.</param>
/// <param name="Sample">The points that have so far decided whether a radius can be kept.</param>
internal sealed record AccessChoices(int[] Plan, int[] Sample)
{
    public static AccessChoices Decode(byte[] choices)
    {
        CoverPlan lists = CoverPlan.Decode(choices);
        return new(lists.Level1, lists.Level2);
    }

    public byte[] Encode() => new CoverPlan(Plan, Sample).Encode();
}
