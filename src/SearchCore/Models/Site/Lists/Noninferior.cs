using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Fronts;

namespace Siting.SearchCore.Models.Site.Lists;

/// <summary>One site for each vector of half perimeter and factor totals that no site beats in all.</summary>
/// <param name="Maximises">For each factor, whether more is better.</param>
/// <param name="Limit">The search stops when the list grows past this.</param>
internal sealed record Noninferior(bool[] Maximises, int Limit = Noninferior.UsualLimit) : Listing
{
    public const int UsualLimit = 10_000;

    internal override void Write(BinaryWriter writer)
    {
        writer.Write((byte)2);
        writer.WriteArray(Maximises);
        writer.Write(Limit);
    }

    internal override ISearch NextSearch(SiteProblem problem, IReadOnlyList<Incumbent> finished) => new FrontSearch(problem, this);

    internal override int Length(SiteProblem problem, IReadOnlyList<Incumbent> begun) => 1;

    internal override Entries? CountEntries(IReadOnlyList<Stage> stages) => EntriesFrom(stages, 0, null);
}
