using System.IO.Compression;
using Microsoft.Data.Sqlite;
using Siting.Formats.Vectors;
using Siting.Studies.Cover;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Formats;

/// <summary>Vector files as they are downloaded, or as a GIS has them open.</summary>
public sealed class DownloadTests : InputTests
{
    public DownloadTests() =>
        Files.Write(
            "towns.geojson",
            """
            { "type": "FeatureCollection", "features": [
              { "type": "Feature", "properties": { "name": "Łódź", "pop": 700 }, "geometry": { "type": "Polygon", "coordinates": [[[19,51],[21,51],[21,53],[19,53],[19,51]], [[19.5,51.5],[19.5,52.5],[20.5,52.5],[20.5,51.5],[19.5,51.5]]] } },
              { "type": "Feature", "properties": { "name": "007", "pop": 20 }, "geometry": { "type": "MultiPolygon", "coordinates": [[[[22,51],[23,51],[23,52],[22,51]]], [[[24,51],[25,51],[25,52],[24,51]]]] } } ] }
            """
        );

    [SkippableTheory]
    [InlineData("a.shp.zip", "ESRI Shapefile", "-lco ENCODING=UTF-8")]
    [InlineData("a.kml", "KML", "-dim XYZ")]
    [InlineData("a.kml", "LIBKML", "-dim XY")]
    [InlineData("a.kmz", "LIBKML", "-dim XY")]
    public void ADownload_HasTheShapesAndFieldsOfItsSource(string name, string driver, string options)
    {
        Tools.Run("ogr2ogr", ["-f", driver, .. options.Split(' '), Files[name], Files["towns.geojson"]]);
        Assert.Equal([3, 1], VectorFile.Read(Files[name]).Features.Select(feature => feature.Shape.Area));
        var study = (CoverStudy)ReadCover(name);
        Assert.Equal(["Łódź", "007"], study.Demand.Ids);
        Assert.Equal([700, 20], study.Cover.Demand.Select(point => point.Weight));
        Assert.Equal((20, 52, true), (study.Demand.X[0], study.Demand.Y[0], study.Demand.IsLonLat));
        Assert.Empty(Warnings);
    }

    [SkippableFact]
    public void AnArchiveOfSeveralLayers_NeedsTheTableKey()
    {
        Tools.Run("ogr2ogr", Files["all.shp"], Files["towns.geojson"], "-lco", "ENCODING=UTF-8");
        Tools.Run("ogr2ogr", "-where", "pop < 100", Files["small.shp"], Files["towns.geojson"]);
        using (ZipArchive zip = ZipFile.Open(Files["a.zip"], ZipArchiveMode.Create))
        {
            foreach (string part in Directory.GetFiles(Files.Root, "*l.*"))
                zip.CreateEntryFromFile(part, $"../Data Set/{Path.GetFileName(part).ToUpperInvariant()}");
            zip.CreateEntry("__MACOSX/._small.shp");
        }

        Refused(() => VectorFile.Read(Files["a.zip"]), "Data Set/ALL", "Data Set/SMALL", "table =");
        Assert.Equal(["007", "20"], Assert.Single(VectorFile.Read(Files["a.zip"], "small").Features).Values);
        Assert.Equal(2, VectorFile.Read(Files["a.zip"], "all").Features.Length);
    }

    [SkippableFact]
    public void EditsThatAGisHasNotYetMerged_AreRead_AndCountAsAnInput()
    {
        Tools.Run("ogr2ogr", "-lco", "SPATIAL_INDEX=NO", Files["a.gpkg"], Files["towns.geojson"]);
        using SqliteConnection gis = GeoPackageSource.Open(Files["a.gpkg"], SqliteOpenMode.ReadWrite);
        using (var edit = new SqliteCommand("PRAGMA journal_mode = WAL; UPDATE towns SET pop = 25 WHERE pop = 20", gis))
            edit.ExecuteNonQuery();
        File.Copy(Files["a.gpkg"], Files["copy.gpkg"]);
        File.Copy(Files["a.gpkg-wal"], Files["copy.gpkg-wal"]);
        foreach (string name in (string[])["a.gpkg", "copy.gpkg"])
        {
            var study = (CoverStudy)ReadCover(name);
            Assert.Equal([700, 25], study.Cover.Demand.Select(point => point.Weight));
            Assert.Equal([name, $"{name}-wal"], study.Provenance.Inputs.Select(input => input.Name));
        }
    }

    [SkippableTheory]
    [InlineData(
        "od.gpkg",
        "GPKG",
        "origin_id,destination_id,entry_cost,network_cost,exit_cost,total_cost\nŁódź,007,1,7,1,9\n007,Łódź,,,,\n"
    )]
    [InlineData("od.dbf", "ESRI Shapefile", "OriginName,DestinationName,DestinationRank,Total_Minutes\nŁódź,007,1,9\n")]
    public void ATravelTableWithNoShapes_IsRead(string name, string driver, string rows)
    {
        Files.Write("od.csv", rows);
        Tools.Run("ogr2ogr", "-q", "-f", driver, "-oo", "EMPTY_STRING_AS_NULL=YES", "-lco", "ENCODING=UTF-8", Files[name], Files["od.csv"]);
        var study = (CoverStudy)ReadCover("towns.geojson", $"distances = '{name}'");
        Assert.Equal((9, double.PositiveInfinity), (study.Context.Distances.Between(0, 1), study.Context.Distances.Between(1, 0)));
    }

    [SkippableTheory]
    [InlineData("UInt16", -1, 65535)]
    [InlineData("UInt16", -9999, 55537)]
    [InlineData("Int16", 65535, -1)]
    public void NodataOfTheOtherSign_IsMatchedInTheBandsType(string type, int declared, int held)
    {
        Files.Grid("a.asc", $"{held} 2", "3 4");
        Translate($"-ot {type} -a_nodata none", "a.asc", "a.tif");
        Files.Write(
            "a.tif.aux.xml",
            $"<PAMDataset><PAMRasterBand band='1'><NoDataValue>{declared}</NoDataValue></PAMRasterBand></PAMDataset>"
        );
        Assert.Equal([double.NaN, 2, 3, 4], ((Siting.Studies.Site.SiteStudy)ReadSite("a.tif")).Factors[0].Values);
        Warned($"nodata {declared}", $"{held}");
    }
}
