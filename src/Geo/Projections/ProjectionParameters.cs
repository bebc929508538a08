namespace Siting.Geo.Projections;

/// <summary>A projection's parameters, in radians and metres. One that was not given is null, where that means something.</summary>
internal sealed class ProjectionParameters
{
    public double Lon { get; set; }

    public double? Lat { get; set; }

    public double? Parallel1 { get; set; }

    public double? Parallel2 { get; set; }

    public double Scale { get; set; } = 1;

    public double East { get; set; }

    public double North { get; set; }

    public double? Azimuth { get; set; }

    /// <summary>From the rectified grid to the skew one, or ESRI's rotation of the plane.</summary>
    public double? Skew { get; set; }

    public double Height { get; set; }

    /// <summary>Those that no method here takes, by their folded names, as they were written.</summary>
    public Dictionary<string, double> Others { get; } = [];

    public double Origin => Lat ?? 0;

    public bool Matches(ProjectionParameters other)
    {
        static double[] Angles(ProjectionParameters of) =>
            [of.Lon, of.Origin, of.Parallel1 ?? 0, of.Parallel2 ?? 0, of.Scale, of.Azimuth ?? 0, of.Skew ?? 0];
        return Angles(this).Zip(Angles(other)).All(pair => Math.Abs(pair.First - pair.Second) < 1e-10)
            && Math.Abs(East - other.East) + Math.Abs(North - other.North) + Math.Abs(Height - other.Height) < 0.01
            && Others.Count == other.Others.Count
            && Others.All(term => Math.Abs(other.Others.GetValueOrDefault(term.Key, double.NaN) - term.Value) < 1e-8);
    }
}
