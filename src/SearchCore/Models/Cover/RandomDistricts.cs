namespace Siting.SearchCore.Models.Cover;

/// <summary>Districts around a few random centres, since ranking the needs from one costs more than what is done in it.</summary>
internal sealed class RandomDistricts(Districts districts, int needs, int centres)
{
    private readonly double[]?[] distancesByCentre = new double[centres][];

    /// <summary>Each column's distance from one of the centres.</summary>
    public double[] Draw(Random random, Action<long> spend) =>
        distancesByCentre[random.Next(centres)] ??= districts.From(random.Next(needs), spend);
}
