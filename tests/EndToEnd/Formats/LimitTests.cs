using Microsoft.Data.Sqlite;
using Siting.Bench.Targets;
using Siting.Formats.Vectors;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Formats;

public sealed class LimitTests : InputTests
{
    [Fact]
    public void AnOversizedHeader_IsRefused_InASmallHeap() => Assert.All(OversizedFiles.Write(Files.Root), file =>
        {
            using var running = new Running(Running.SitingPath, ["inspect", file.Path, "--json"], null, OversizedFiles.HeapLimit);
            Finished run = running.Wait();
            Assert.Equal((2, ""), (run.ExitCode, run.Output));
            Says(run.Errors, Path.GetFileNameWithoutExtension(file.Path), file.Cause);
        });

    [SkippableFact]
    public void AGeoPackagesShape_ThatClaimsTooManyPoints_IsDamaged()
    {
        Tools.Run(
            "ogr2ogr",
            "-lco",
            "SPATIAL_INDEX=NO",
            "-nln",
            "a",
            Files["a.gpkg"],
            Files.Write("a.csv", "id,WKT\n1,\"LINESTRING (0 0,1 1)\"\n")
        );
        using (SqliteConnection database = GeoPackageSource.Open(Files["a.gpkg"], SqliteOpenMode.ReadWrite))
        using (var update = new SqliteCommand("UPDATE a SET geom = x'47500001000000000102000000FFFFFF7F'", database))
            update.ExecuteNonQuery();
        Refused(() => VectorFile.Read(Files["a.gpkg"]), "feature 1 is damaged");
    }
}
