using Siting.Formats.Vectors;
using Siting.Library;
using Siting.SearchCore.Engine;
using Siting.Seed.Storage;
using Siting.Studies.Layers;
using Siting.Studies.Problems;
using Siting.Studies.Results;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Formats;

public sealed class LimitTests : InputTests
{
    [Fact]
    public void AStoredList_ThatClaimsTooManyItems_IsNotAllocated()
    {
        using BinaryReader reader = Bytes.Read([0xFF, 0xFF, 0xFF, 0x7F, 1, 2, 3]);
        Says(Assert.Throws<InvalidDataException>(reader.ReadArray<double>).Message, "2147483647 items", "3 bytes");
    }

    [Fact]
    public async Task ACheckpoint_WithAForeignSolution_IsRefused_AndKept()
    {
        string fixtures = Path.Combine(Tools.Repository, "tests", "Fixtures");
        (JobFolder source, JobFolder copy) = (new(Path.Combine(fixtures, "format2/site/checkpoint")), new(Files["checkpoint"]));
        Checkpoint stored = Checkpoint.Decode(source.Load(Warnings.Add));
        copy.Create(source.ReadProblem(stored.Header), source.ReadContext(stored.Header));
        copy.Save(
            (
                stored with
                {
                    State = stored.State with
                    {
                        Stages =
                        [
                            new StageState(
                                [
                                    [1, 0, 0, 0],
                                ],
                                0,
                                false
                            ),
                        ],
                    },
                }
            ).Encode()
        );
        Problem problem = Problem.Load(Path.Combine(fixtures, "inputs/site.toml"));
        var resuming = new SolveOptions { CheckpointFolder = Files.Root, Resume = true };
        Says(
            (await Assert.ThrowsAsync<BadInputException>(() => problem.SolveAsync(resuming))).Message,
            "does not fit the problem",
            "--resume"
        );
        Assert.True(copy.HasCheckpoint);
    }

    [Fact]
    public void NestingWithoutEnd_IsRefused()
    {
        static string Repeat(string text) => string.Concat(Enumerable.Repeat(text, 9000));
        Refused(() => Read($"model = {Repeat("[")}{Repeat("]")}"), "p.toml:1");
        Refused(() => Read($"model = {Repeat("{a=")}1{Repeat("}")}"), "p.toml:1");
        Refused(() => Read($"{Repeat("a.")}a = 1"), "p.toml:1");
        Refused(() => VectorFile.Read(Files.Write("a.geojson", Repeat("["))), "32 deep");
        Files.Write("land.asc.aux.xml", Repeat("<a>"));
        Refused(() => Raster.Read(Files.Grid("land.asc", "1")), "32 deep");
        Files.Write("other.prj", $"PROJCS[{Repeat("A[")}{Repeat("]")}]");
        Refused(() => Raster.Read(Files.Grid("other.asc", "1")), "other.prj");
    }

    // A power of two changes no digit of any sum, so the plain problem gives the answer.
    [Theory]
    [InlineData(-300)]
    [InlineData(33)]
    [InlineData(150)]
    public async Task ASitesCosts_OfAnySize_GiveTheSameOptimum(int power)
    {
        Files.RandomGrid("land.asc", 14, 1);
        IStudy Scaled(double scale) =>
            Read(
                $"model = 'site'\nsite.cells = 11\nsite.compactness = {12 * scale:e17}\n[[factor]]\nraster = 'land.asc'\nweight = {scale:e17}"
            );
        await IsScaled(Scaled, power);
    }

    [Theory]
    [InlineData(-24)]
    [InlineData(40)]
    public async Task WeightsAndCosts_AtTheLimits_GiveTheSameOptimum(int power)
    {
        void Towns(double scale)
        {
            var random = new Random(1);
            string Amount() => $"{random.Next(1, 100) * scale:e17}";
            Files.Write(
                "towns.csv",
                "id,x,y,residents,waste,fixed_cost,capacity\n"
                    + string.Concat(
                        Enumerable
                            .Range(0, 14)
                            .Select(id =>
                                $"{id},{random.Next(100)},{random.Next(100)},{Amount()},{Amount()},{Amount()},{200 * scale:e17}\n"
                            )
                    )
            );
        }

        foreach (
            string keys in (string[])
                [
                    "model = 'cover'\ndemand = 'towns.csv'\nlevel1 = { count = 3, radius = 20 }\nlevel2 = { count = 2, radius = 40 }",
                    "model = 'undesirable'\nusers = 'towns.csv'\ncandidates = 'towns.csv'\ntransport_cost = 0.03125\nimpact_radius = 20",
                ]
        )
            await IsScaled(
                scale =>
                {
                    Towns(scale);
                    return Read(keys);
                },
                power
            );
    }

    [Theory]
    [InlineData("1e29", 1 + 2 + 3)]
    [InlineData("-1e15", -1e15 + 1 + 2)]
    public async Task OneHugeCell_DoesNotBlurTheOthers(string cell, double optimum)
    {
        Files.Grid("land.asc", "9 9 9 9", $"3 2 1 {cell}", "9 9 4 4");
        Assert.Equal(optimum, (await Solve(ReadSite("land.asc", "site.cells = 3\nsite.compactness = 0"))).Objective);
    }

    [Theory]
    [InlineData("A,0,0,1e15,1\nB,1e15,0,1,1", "p.toml:4", "too large")]
    [InlineData("A,0,0,1e-12,1e-12\nB,1,0,2e-12,3e-12", "no cost is above 3E-12", "no user's waste is above 2E-12")]
    public void Costs_ThatTheSearchCouldNotAddUp_AreRefused(string rows, params string[] parts)
    {
        Files.Write("towns.csv", $"id,x,y,waste,fixed_cost\n{rows}");
        Refused(() => Read("model = 'undesirable'\nusers = 'towns.csv'\ncandidates = 'towns.csv'\ntransport_cost = 1"), parts);
    }

    private static async Task IsScaled(Func<double, IStudy> study, int power)
    {
        (Result plain, Result scaled) = (await Solve(study(1)), await Solve(study(Math.ScaleB(1, power))));
        Assert.Equal(SolveStatus.Optimal, scaled.Outcome.Status);
        Assert.Equal(
            plain.Outcome.Answer.Solutions.Select(solution => solution.Objective),
            scaled.Outcome.Answer.Solutions.Select(solution => Math.ScaleB(solution.Objective, -power)),
            (one, other) => Math.Abs(one - other) <= 1e-8 * Math.Abs(one)
        );
    }
}
