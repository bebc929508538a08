using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Joint;
using Siting.SearchCore.Models.Site.Lists;
using Siting.SearchCore.Models.Site.Rules;

namespace Siting.SearchCore.Models.Site;

/// <summary>Site problems as bytes. One that format 1 can hold is written in it, so its stored searches are still found.</summary>
internal sealed class SiteCodec : IModel
{
    private const int PlainFormat = 1,
        Format = 2;

    public string Name => "site";

    public int BranchingVersion => 1;

    public static void Write(SiteProblem problem, BinaryWriter writer)
    {
        bool isPlain = problem is { Rules.MinWidth: 1, IsMean: false, Several: null, Ranged: null };
        SiteShape shape = problem.Shape;
        writer.Write(isPlain ? PlainFormat : Format);
        writer.Write(problem.Rows);
        writer.Write(problem.Columns);
        writer.WriteArray(problem.Costs);
        writer.Write(shape.MinCells);
        writer.Write(shape.MaxCells);
        writer.Write(shape.Compactness);
        writer.Write(shape.MaxHalfPerimeter ?? -1);
        writer.Write(shape.PerimeterSlack ?? -1);
        problem.Rules.Write(writer);
        problem.Listing.Write(writer);
        writer.WriteList(problem.Factors, writer.WriteArray);
        if (isPlain)
            return;
        writer.Write(problem.Rules.MinWidth);
        writer.Write(problem.IsMean);
        writer.WriteArray<int>(problem.Several is var (count, _, total) ? [count, total.Min, total.Max] : []);
        writer.WriteArray<Spacing>([problem.Several?.Spacing ?? default]);
        writer.WriteArray<double>(problem.Ranged is var (weights, compactness) ? [.. weights, compactness] : []);
    }

    public IProblem Decode(byte[] problem)
    {
        using BinaryReader reader = Bytes.Read(problem);
        bool isPlain = problem is [PlainFormat, ..];
        reader.ExpectVersion(isPlain ? PlainFormat : Format, "site problem");
        (int rows, int columns, double[] costs) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadArray<double>());
        (int least, int most, double compactness) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble());
        (int cap, decimal slack) = (reader.ReadInt32(), reader.ReadDecimal());
        var site = new SiteProblem(
            rows,
            columns,
            costs,
            new SiteShape(least, most, compactness, cap < 0 ? null : cap, slack < 0 ? null : slack)
        )
        {
            Rules = SiteRules.Read(reader),
            Listing = Listing.Read(reader),
            Factors = reader.ReadList(reader.ReadArray<double>),
        };
        return isPlain
            ? site
            : site with
            {
                Rules = site.Rules with { MinWidth = reader.ReadInt32() },
                IsMean = reader.ReadBoolean(),
                Several = (reader.ReadArray<int>(), reader.ReadArray<Spacing>()) is ([var count, var fewest, var largest], [var spacing])
                    ? new Several(count, spacing, new Interval(fewest, largest))
                    : null,
                Ranged = reader.ReadArray<double>() is [.. var weights, var outline] ? new WeightSet(weights, outline) : null,
            };
    }
}
