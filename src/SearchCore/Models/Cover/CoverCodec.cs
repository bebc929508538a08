using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Cover;

/// <summary>A cover problem as it is stored and sent.</summary>
internal sealed class CoverCodec : IModel
{
    // A plain problem keeps the first format, so that checkpoints still know it.
    private const int Format = 1,
        FormatWithQuestions = 2,
        FormatWithDecisions = 3;

    public string Name => "cover";

    public int BranchingVersion => 1;

    public static byte[] Encode(CoverProblem cover) =>
        Bytes.Write(writer =>
        {
            int format =
                cover.Barred.Length + cover.Required.Level1.Length + cover.Required.Level2.Length > 0 ? FormatWithDecisions
                : cover.Target is null && cover.Budget is null && !cover.HasCurve ? Format
                : FormatWithQuestions;
            writer.WriteArray([format, cover.CandidateCount, cover.Level1Count, cover.Level2Count, (int)cover.Method]);
            writer.WriteArray(cover.Existing.Encode());
            writer.WriteList(cover.Demand, point =>
            {
                writer.Write(point.Weight);
                writer.WriteArray(point.Level1);
                writer.WriteArray(point.Level1FromLevel2);
                writer.Write(point.Level2 is not null);
                if (point.Level2 is not null)
                    writer.WriteArray(point.Level2);
            });
            if (format == Format)
                return;
            writer.Write(cover.HasCurve);
            writer.WriteArray<double>(cover.Target is { } share ? [share] : []);
            writer.WriteArray<double>(cover.Budget is null ? [] : [cover.Budget.Limit, .. cover.Budget.Costs]);
            if (format == FormatWithQuestions)
                return;
            writer.WriteArray(cover.Required.Encode());
            writer.WriteArray(cover.Barred);
        });

    public IProblem Decode(byte[] problem)
    {
        using BinaryReader reader = Bytes.Read(problem);
        if (
            reader.ReadArray<int>()
            is not [
                (Format or FormatWithQuestions or FormatWithDecisions)
                and var format,
                var candidates,
                var level1,
                var level2,
                var method,
            ]
        )
            throw new InvalidDataException("The cover problem has a format that this release does not read.");
        CoverPlan existing = CoverPlan.Decode(reader.ReadArray<byte>());
        DemandPoint[] demand = reader.ReadList(() =>
            new DemandPoint(
                reader.ReadDouble(),
                reader.ReadArray<int>(),
                reader.ReadArray<int>(),
                reader.ReadBoolean() ? reader.ReadArray<int>() : null
            )
        );
        return new CoverProblem(demand, candidates, level1, level2, existing, (CoverMethod)method)
        {
            HasCurve = format > Format && reader.ReadBoolean(),
            Target = format > Format && reader.ReadArray<double>() is [var share] ? share : null,
            Budget = format > Format && reader.ReadArray<double>() is [var limit, .. var costs] ? new Budget(limit, costs) : null,
            Required = format == FormatWithDecisions ? CoverPlan.Decode(reader.ReadArray<byte>()) : CoverPlan.None,
            Barred = format == FormatWithDecisions ? reader.ReadArray<int>() : [],
        };
    }
}
