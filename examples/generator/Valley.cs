namespace Siting.Generator;

/// <summary>A made-up district of 12 by 9.6 km: hills, a river with two brooks, three villages and their roads. In metres from its south-west corner.</summary>
internal sealed class Valley
{
    public const double Width = 12_000,
        Height = 9_600;
    private readonly Noise hills = new(3),
        bends = new(5),
        soil = new(8);

    public Valley()
    {
        Streams =
        [
            Winding((0, 6200), (Width, 3000), 700),
            Winding((3600, Height), (5200, 4700), 350),
            Winding((7400, 0), (8600, 3900), 350),
        ];
        Roads =
        [
            Winding((0, 4300), Villages[0], 150),
            Winding(Villages[0], Villages[1], 300),
            Winding(Villages[1], (Width, 7600), 200),
            Winding(Villages[1], Villages[2], 250),
            Winding(Villages[2], (9600, 0), 120),
        ];
    }

    public (double X, double Y)[] Villages { get; } = [(2400, 4300), (7200, 5900), (9900, 2100)];

    public (double X, double Y)[][] Streams { get; }

    public (double X, double Y)[][] Roads { get; }

    public static double Distance(double x, double y, IEnumerable<(double X, double Y)[]> lines) =>
        Math.Sqrt(lines.Min(line => line.Min(point => ((point.X - x) * (point.X - x)) + ((point.Y - y) * (point.Y - y)))));

    /// <summary>The land falls to the east, and its hills flatten toward the streams.</summary>
    public double Elevation(double x, double y)
    {
        double upland = 1 - Math.Exp(-Math.Pow(Distance(x, y, Streams) / 1100, 1.5));
        return 340 - (x / 300) + (upland * (130 + (150 * hills.At(x / 2100, y / 2100, 6))));
    }

    /// <summary>From 0 for tight clay to 1 for gravel, which lies along the streams.</summary>
    public double Permeability(double x, double y) =>
        Math.Clamp(0.4 + (0.6 * soil.At(x / 1300, y / 1300, 5)) + (0.5 * Math.Exp(-Distance(x, y, Streams) / 400)), 0, 1);

    private (double X, double Y)[] Winding((double X, double Y) from, (double X, double Y) to, double sway)
    {
        double length = double.Hypot(to.X - from.X, to.Y - from.Y);
        int steps = (int)(length / 60);
        return
        [
            .. Enumerable
                .Range(0, steps + 1)
                .Select(step =>
                {
                    double share = (double)step / steps,
                        aside = 2 * sway * Math.Sin(Math.PI * share) * bends.At(share * length / 1500, from.X / 900, 3) / length;
                    return (
                        double.Lerp(from.X, to.X, share) - (aside * (to.Y - from.Y)),
                        double.Lerp(from.Y, to.Y, share) + (aside * (to.X - from.X))
                    );
                }),
        ];
    }
}
