using System.Drawing;
using System.Text;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Outputs;

/// <summary>The first page of a report as Chromium prints it and Poppler draws it.</summary>
internal sealed class Paper
{
    private readonly byte[] pixels;

    private Paper(string pdf)
    {
        Tools.Run("pdftoppm", "-r", "150", "-singlefile", pdf, pdf);
        byte[] file = File.ReadAllBytes($"{pdf}.ppm");
        string[] header = Encoding.ASCII.GetString(file, 0, 20).Split(' ', '\n');
        (Width, Height) = (int.Parse(header[1]), int.Parse(header[2]));
        pixels = file[^(3 * Width * Height)..];
        Text = Tools.Run("pdftotext", "-l", "1", pdf, "-").Output;
    }

    public int Width { get; }

    public int Height { get; }

    public string Text { get; }

    public Color this[int x, int y] =>
        3 * ((Math.Clamp(y, 0, Height - 1) * Width) + Math.Clamp(x, 0, Width - 1)) is var at
            ? Color.FromArgb(pixels[at], pixels[at + 1], pixels[at + 2])
            : default;

    public static async Task<Paper> PrintAsync(string report, string format, int windowWidth)
    {
        Tools.Find("pdftoppm");
        await using Browser browser = await Browser.OpenAsync(new Uri(report).AbsoluteUri, windowWidth);
        await browser.Page.PdfAsync(new() { Path = $"{report}.pdf", Format = format });
        Assert.Empty(browser.Troubles);
        return new Paper($"{report}.pdf");
    }

    public static Func<Color, bool> Like(string colour) =>
        ColorTranslator.FromHtml(colour) is var wanted
            ? seen => Math.Abs(seen.R - wanted.R) + Math.Abs(seen.G - wanted.G) + Math.Abs(seen.B - wanted.B) < 45
            : null;

    public bool Has(Func<Color, bool> isWanted, (double X, double Y) at, int reach) =>
        Enumerable
            .Range(-reach, (2 * reach) + 1)
            .Any(down => Enumerable.Range(-reach, (2 * reach) + 1).Any(across => isWanted(this[(int)at.X + across, (int)at.Y + down])));

    /// <summary>The boxes of the connected patches of some colours, the largest first.</summary>
    public Rectangle[] Patches(Func<Color, bool> isWanted)
    {
        HashSet<Point> left =
        [
            .. Enumerable.Range(0, Width * Height).Select(at => new Point(at % Width, at / Width)).Where(at => isWanted(this[at.X, at.Y])),
        ];
        List<Rectangle> patches = [];
        foreach (Point start in left.ToArray().Where(left.Remove))
        {
            var box = new Rectangle(start, new Size(1, 1));
            for (Stack<Point> open = new([start]); open.TryPop(out Point at);)
            {
                box = Rectangle.Union(box, new Rectangle(at, new Size(1, 1)));
                foreach (
                    Point next in new Point[] { new(at.X + 1, at.Y), new(at.X - 1, at.Y), new(at.X, at.Y + 1), new(at.X, at.Y - 1) }.Where(
                        left.Remove
                    )
                )
                    open.Push(next);
            }

            patches.Add(box);
        }

        return [.. patches.OrderByDescending(box => box.Width * box.Height)];
    }
}
