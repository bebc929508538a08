using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Access;

/// <summary>How far it is from each demand point to each candidate. It is infinite where there is no way, or the way is too long.</summary>
internal abstract class Trips(int points, int candidates)
{
    public int Points => points;

    public int Candidates => candidates;

    /// <summary>Every point can go to every candidate.</summary>
    public abstract bool IsComplete { get; }

    public static Trips Read(BinaryReader reader) =>
        reader.ReadByte() switch
        {
            0 => new TripTable(reader.ReadInt32(), reader.ReadList(reader.ReadArray<int>), reader.ReadList(reader.ReadArray<double>)),
            1 => new StraightTrips(reader.ReadArray<Spot>(), reader.ReadArray<Spot>(), reader.ReadDouble(), reader.ReadDouble()),
            _ => throw new InvalidDataException("The trips are of a kind that this release does not read."),
        };

    public abstract double Between(int point, int candidate);

    /// <summary>Lists a point's trips to some candidates, and returns their number. A table gives the shortest first.</summary>
    public abstract int List(int point, CandidateSet among, int[] found, double[] lengths);

    public abstract void Write(BinaryWriter writer);
}

/// <summary>Trips that are all listed.</summary>
internal sealed class TripTable : Trips
{
    private readonly int[][] targets;
    private readonly (int[] Targets, double[] Lengths)?[] sorted;

    /// <param name="targets">For each point, rising.</param>
    public TripTable(int candidates, int[][] targets, double[][] lengths)
        : base(targets.Length, candidates)
    {
        (this.targets, Lengths, sorted) = (targets, lengths, new (int[], double[])?[targets.Length]);
        IsComplete = Array.TrueForAll(targets, row => row.Length == candidates);
    }

    public int[][] Targets => targets;

    public double[][] Lengths { get; }

    public override bool IsComplete { get; }

    public override double Between(int point, int candidate) =>
        targets[point].Length == Candidates ? Lengths[point][candidate]
        : Array.BinarySearch(targets[point], candidate) is >= 0 and int at ? Lengths[point][at]
        : double.PositiveInfinity;

    public override int List(int point, CandidateSet among, int[] found, double[] lengths)
    {
        (int[] nearest, double[] rising) = Sorted(point);
        int count = 0;
        for (int at = 0; at < nearest.Length; at++)
        {
            (found[count], lengths[count]) = (nearest[at], rising[at]);
            count += among.Holds[nearest[at]] ? 1 : 0;
        }

        return count;
    }

    public override void Write(BinaryWriter writer)
    {
        writer.Write((byte)0);
        writer.Write(Candidates);
        writer.WriteList(targets, writer.WriteArray);
        writer.WriteList(Lengths, writer.WriteArray);
    }

    private (int[], double[]) Sorted(int point)
    {
        lock (targets[point])
        {
            if (sorted[point] is { } known)
                return known;
            (int[] nearest, double[] rising) = ([.. targets[point]], [.. Lengths[point]]);
            Array.Sort(rising, nearest);
            return (sorted[point] = (nearest, rising)).Value;
        }
    }
}

/// <summary>A place on a plane, where its height is 0, or in space.</summary>
internal readonly record struct Spot(double X, double Y, double Z);

/// <summary>Trips as the crow flies, which are worked out when they are needed.</summary>
/// <param name="radius">Of the sphere that the places lie on, or 0 on a plane.</param>
/// <param name="limit">Longer trips are not allowed.</param>
internal sealed class StraightTrips(Spot[] points, Spot[] candidates, double radius, double limit) : Trips(points.Length, candidates.Length)
{
    public override bool IsComplete => double.IsInfinity(limit);

    public override double Between(int point, int candidate) =>
        Length(points[point], candidates[candidate]) is var length && length <= limit ? length : double.PositiveInfinity;

    public override int List(int point, CandidateSet among, int[] found, double[] lengths)
    {
        (Spot from, int count) = (points[point], 0);
        foreach (int candidate in among.Members)
        {
            (found[count], lengths[count]) = (candidate, Length(from, candidates[candidate]));
            count += lengths[count] <= limit ? 1 : 0;
        }

        return count;
    }

    public override void Write(BinaryWriter writer)
    {
        writer.Write((byte)1);
        writer.WriteArray(points);
        writer.WriteArray(candidates);
        writer.Write(radius);
        writer.Write(limit);
    }

    private double Length(in Spot from, in Spot to)
    {
        (double x, double y, double z) = (from.X - to.X, from.Y - to.Y, from.Z - to.Z);
        double chord = Math.Sqrt((x * x) + (y * y) + (z * z));
        return radius == 0 ? chord : 2 * radius * Math.Asin(Math.Min(1, chord / (2 * radius)));
    }
}
