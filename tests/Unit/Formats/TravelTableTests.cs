using Siting.Studies.Cover;
using Siting.Studies.Places;
using Siting.Studies.Undesirable;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Formats;

/// <summary>Travel tables as routing tools write them. In each, a to P is 5, a to Q is 7, b to Q is 9, and b cannot reach P.</summary>
public sealed class TravelTableTests : InputTests
{
    public TravelTableTests()
    {
        Files.Write("towns.csv", "id,x,y,population,waste\na,0,0,10,1\nb,900,0,20,1\n");
        Files.Write("sites.csv", "id,x,y,fixed_cost\nP,0,30,1\nQ,0,80,1\n");
    }

    [Theory]
    [InlineData("start_vid,end_vid,agg_cost\na,P,5\na,Q,7\nb,Q,9\n")]
    [InlineData("fromId,toId,travel_time\na,P,5\na,Q,7\nb,Q,9\nb,P,<NA>\n")]
    [InlineData(
        "fid,origin_id,destination_id,entry_cost,network_cost,exit_cost,total_cost\n1,a,P,1,3,1,5\n2,a,Q,1,5,1,7\n3,b,Q,1,7,1,9\n4,b,P,NULL,NULL,NULL,NULL\n"
    )]
    [InlineData(
        "ObjectID,OriginOID,OriginName,DestinationOID,DestinationName,DestinationRank,Total_Minutes,Shape_Length\n1,1,a,1,P,1,5,0.1\n2,1,a,2,Q,2,7,0.3\n3,2,b,2,Q,1,9,0.2\n4,2,b,1,P,2,<Null>,0\n"
    )]
    [InlineData("OriginID,Destinatio,Destinat_1,Total_Trav\na,P,1,5\na,Q,2,7\nb,Q,1,9\n")]
    [InlineData("IN_FID,NEAR_FID,NEAR_DIST,NEAR_RANK\na,P,5,1\na,Q,7,2\nb,Q,9,1\n")]
    [InlineData("Total_Minutes,DestinationName,OriginName\n5,P,a\n7,Q,a\n9,Q,b\n")]
    [InlineData(",P,Q\na,5,7\nb,None,9\n")]
    [InlineData("from,to,time\n,,min\na,P,5\na,Q,7\nb,Q,9\nb,P,n/a\n")]
    [InlineData("von,nach,km,Fahrzeit\na,P,1,5\na,Q,2,7\nb,Q,3,9\n", "columns = { from = 'von', to = 'nach', distance = 'Fahrzeit' }")]
    [InlineData("from,to,duration,distance\na,P,5,1\na,Q,7,2\nb,Q,9,3\n", "columns.distance = 'duration'")]
    public void AToolsTable_IsReadWithoutAWord(string table, string keys = "")
    {
        AssertTrips(table, keys);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData(",a,b\nP,5,\nQ,7,9\n", "transposed")]
    [InlineData("from,to,distance\nP,a,5\nQ,a,7\nQ,b,9\n", "transposed")]
    [InlineData("from,to,distance,Fahrzeit\na,P,5,1\na,Q,7,2\nb,Q,9,3\n", "also has \"Fahrzeit\"")]
    [InlineData("from,to,distance\na,P,5\na,Q,7\nb,Q,9\nb,P,-1\n", "od.csv:5: \"-1\" is taken to mean unreachable")]
    [InlineData("from,to,distance\na,P,5\na,Q,7\nb,Q,9\nb,P,2147483647\n", "unreachable")]
    [InlineData("from,to,distance\na,P,5\na,Q,7\nb,Q,9\nb,P,1.79769e+308\n", "unreachable")]
    [InlineData("from,to,travel_time,n_rides\na,P,00:50:00,5\na,Q,00:10:00,7\nb,Q,00:20:00,9\n", "\"n_rides\" is taken as the distance")]
    [InlineData("OriginID,OriginName,to,time\na,b,P,5\na,b,Q,7\nb,a,Q,9\n", "\"OriginName\" fits too")]
    [InlineData("OriginID,Destinatio,Destinat_1\na,P,5\na,Q,7\nb,Q,9\n", "a rank is no distance")]
    [InlineData("from,to,distance,duration\na,P,5,0:10\na,Q,7,0:20\nb,Q,9,0:30\n", "also has \"duration\"")]
    [InlineData("from,to,near_rank\na,P,5\na,Q,7\nb,Q,9\n", "a rank is no distance")]
    public void AGuess_IsSaidAloud(string table, string words)
    {
        AssertTrips(table, "");
        Warned(words);
    }

    [Theory]
    [InlineData("FROM_ID,TO_ID,DURATION_H,DIST_KM\na,P,5,1\n", "", "\"DURATION_H\", \"DIST_KM\"", "[columns]")]
    [InlineData("from,to,road,euclid\na,P,5,6\n", "", "several measures")]
    [InlineData("from_id,to_id,travel_time_p25,travel_time_p50\na,P,5,6\n", "", "several measures")]
    [InlineData("from,to,distance\na,P,5\n", "columns.distance = 'minutes'", "no \"minutes\" column")]
    [InlineData("from,to,distance\na,P,5\nP,a,5\n", "", "the id \"P\" is not in")]
    [InlineData("from,to,distance\na,P,unknown\na,Q,7\n", "", "od.csv:2", "plain number")]
    public void WhatCouldMeanTwoThings_IsRefused(string table, string keys, params string[] words) =>
        Refused(() => Trips(table, keys), words);

    [Fact]
    public void RanksUnderANameThatWasCutShort_AreNoticed()
    {
        Files.Write("sites.csv", "id\n1\n2\n");
        Trips("OriginID,Destinatio,Destinat_1,Total_Leng\na,1,1,5\na,2,2,7\nb,1,2,9\n", "");
        Warned("looks like their ranks", "to = \"Destinat_1\"");
    }

    [Theory]
    [InlineData(",a,b\na,,4\nb,4,\n", "\"a\" to itself, nor for 1 more")]
    [InlineData("from,to,distance\na,a,0\na,b,4\nb,a,4\n", "\"b\" to itself")]
    public void APlaceWithoutATripToItself_IsNamed(string table, string words)
    {
        Files.Write("od.csv", table);
        ReadCover("towns.csv", "distances = 'od.csv'", 5);
        Warned(words);
    }

    [Theory]
    [InlineData("impact_radius = 50", "10 10", "impact_distance")]
    [InlineData("impact_radius = 8\nimpact_distance = 'table'", "10 10", null)]
    [InlineData("impact_radius = 50\nimpact_distance = 'straight'", "10 0", null)]
    [InlineData("impact_radius = '0.05 km'\nimpact_distance = 'straight'\nmax_haul = '0.1 h'\nepsg = 32631", "10 0", null)]
    public void Nuisance_IsMeasuredAsAsked(string keys, string impacts, string? doubt)
    {
        Files.Write("towns.csv", "id,x,y,population,waste\na,500000,5000000,10,1\n");
        Files.Write("sites.csv", "id,x,y,fixed_cost\nP,500000,5000030,1\nQ,500000,5000080,1\n");
        Files.Write("od.csv", "from,to,minutes\na,P,5\na,Q,7\n");
        UndesirableStudy study = Waste($"distances = 'od.csv'\ntransport_cost = 2\n{keys}");
        Assert.Equal(impacts, string.Join(' ', study.Undesirable.Candidates.Select(site => site.Impact)));
        Assert.Equal(
            [10, keys.Contains("max_haul") ? double.PositiveInfinity : 14],
            study.Undesirable.Candidates.Select(site => site.Hauls[0])
        );
        Assert.Equal(doubt is null ? 0 : 1, Warnings.Count(warning => warning.Contains(doubt ?? "")));
    }

    [Theory]
    [InlineData("", true, 1)]
    [InlineData("impact_distance = 'straight'", true, 0)]
    [InlineData("impact_distance = 'table'", false, 0)]
    public void Separation_IsMeasuredAsAsked(string keys, bool clash, int warnings)
    {
        Files.Write("towns.csv", "id,x,y,waste\nP,0,30,1\nQ,0,80,1\n");
        Files.Write("od.csv", ",P,Q\nP,0,400\nQ,400,0\n");
        Assert.Equal(
            clash,
            Waste($"distances = 'od.csv'\ntransport_cost = 2\nmin_separation = 100\n{keys}").Undesirable.Candidates[0].Clashes.Length > 0
        );
        Assert.Equal(warnings, Warnings.Count);
    }

    [Fact]
    public void CandidatesWithoutASystem_AreSeparatedOnTheUsersGround()
    {
        Files.Write(
            "towns.geojson",
            """{ "type": "Feature", "crs": { "properties": { "name": "EPSG:3857" } }, "properties": { "waste": 1 }, "geometry": { "type": "Point", "coordinates": [500, 8400000] } }"""
        );
        Files.Write("sites.csv", "id,x,y,fixed_cost\nP,0,8400100,1\nQ,2000,8400100,1\n");
        var study = (UndesirableStudy)Read(
            "model = 'undesirable'\nusers = 'towns.geojson'\ncandidates = 'sites.csv'\ntransport_cost = 1\nmin_separation = '1.5 km'"
        );
        Assert.Equal([1], study.Undesirable.Candidates[0].Clashes);
    }

    [Fact]
    public void ATableOfCostsAndDistances_GivesEachToItsKey()
    {
        Files.Write("od.csv", "from,to,distance,cost\na,P,5,50\na,Q,7,70\nb,Q,9,90\n");
        UndesirableStudy study = Waste(
            "distances = 'od.csv'\nassignment_costs = 'od.csv'\nmax_haul = 8\ncolumns = { distance = 'distance', cost = 'cost' }"
        );
        Assert.Equal([70, double.PositiveInfinity], study.Undesirable.Candidates[1].Hauls);
        Assert.Empty(Warnings);
    }

    private UndesirableStudy Waste(string keys) =>
        (UndesirableStudy)Read($"model = 'undesirable'\nusers = 'towns.csv'\ncandidates = 'sites.csv'\n{keys}");

    private Distances Trips(string table, string keys)
    {
        Files.Write("od.csv", table);
        return ((CoverStudy)ReadCover("towns.csv", $"candidates = 'sites.csv'\ndistances = 'od.csv'\n{keys}", 8)).Context.Distances;
    }

    private void AssertTrips(string table, string keys)
    {
        Distances trips = Trips(table, keys);
        Assert.Equal(
            [5, 7, double.PositiveInfinity, 9],
            [trips.Between(0, 0), trips.Between(0, 1), trips.Between(1, 0), trips.Between(1, 1)]
        );
    }
}
