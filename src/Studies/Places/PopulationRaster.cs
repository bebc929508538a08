using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Geo;
using Siting.SearchCore.Numerics;
using Siting.Studies.Layers;
using Siting.Studies.Results;

namespace Siting.Studies.Places;

/// <summary>A raster of head counts as places: one at the centre of each cell above 0.</summary>
internal sealed class PopulationRaster : PlaceSource
{
    public const string SizeKey = "demand_cell_size";
    private readonly List<string> warnings = [];
    private readonly double[] people;

    /// <param name="system">Of a raster that names none.</param>
    public PopulationRaster(string path, Section root, Crs? system)
        : base(path)
    {
        var raster = Raster.Read(path);
        Grid grid = raster.Grid with { Crs = raster.Grid.Crs ?? system };
        Placement place = grid.Placement
            ?? throw new InputException(path, "it is not georeferenced, so its people live nowhere.", "Georeference it.");
        bool isLonLat = grid.Crs is { IsGeographic: true };
        if (isLonLat && grid.Crs!.System?.Period != 360)
            throw new InputException(
                path,
                $"{grid.Crs.Name} does not count in degrees.",
                "Reproject it with a method that sums, such as gdalwarp's -r sum."
            );
        Doubt(raster, grid);
        (int down, int across) = Block(root, grid);
        List<(int Row, int Column, double People)> cells = Sum(raster, down, across, root);
        people = [.. cells.Select(cell => cell.People)];
        (double X, double Y)[] centres = [.. cells.Select(cell => place.At((cell.Row + 0.5) * down, (cell.Column + 0.5) * across))];
        Places = new PlaceSet(
            [.. cells.Select(cell => $"{cell.Row}_{cell.Column}")],
            [.. centres.Select(centre => centre.X)],
            [.. centres.Select(centre => isLonLat ? Math.Clamp(centre.Y, -90, 90) : centre.Y)],
            isLonLat,
            grid.Crs
        )
        {
            AreCells = true,
        };
        Notes.Add(
            $"{System.IO.Path.GetFileName(path)}: {Words.Number(Amount.Sum(people).Value)} people in {Words.Count(people.Length, "cell")}"
                + (grid.Cell is { } side ? $" of {Words.Roughly(side.Width * across)} by {Words.Roughly(side.Height * down)} m" : "")
                + (
                    down * (long)across > 1
                        ? $", each the sum of {across:N0} by {down:N0} of its own, whose people count as at its middle"
                        : ""
                )
        );
    }

    public override PlaceSet Places { get; }

    public override IEnumerable<string> Warnings => warnings;

    public override bool Has(string name) =>
        name is "weight" or "residents" or "id" || (Places.IsLonLat ? name is "lon" or "lat" : name is "x" or "y");

    public override double[]? Amounts(string name, double? whenEmpty = null) => name is "weight" or "residents" ? people : null;

    public override InputException Lacks(string name, string cure) => new(Path, $"a raster holds only people, and no {name}.", cure);

    private void Doubt(Raster raster, Grid grid)
    {
        warnings.AddRange(raster.Doubts.Append(SystemDoubts.Of(Path, grid)).OfType<string>());
        if (raster.Bands > 1)
            warnings.Add($"{Path} has {raster.Bands} bands, and only the first is read as people.");
        if (raster.Values.Count(value => value < 0) is > 0 and var negative)
            warnings.Add($"{Path}: {Words.Count(negative, "cell")} below 0 count as empty.");
        if (
            $"{raster.UnitName} {System.IO.Path.GetFileName(Path)}" is var names
            && Array.Exists(["densit", "/km", "per km", "/ha"], word => names.Contains(word, StringComparison.OrdinalIgnoreCase))
        )
            warnings.Add($"{Path} seems to hold a density, but each cell is read as a number of people. Use the raster of counts.");
    }

    // Whole cells are summed, so that nobody is shared out or lost.
    private (int Down, int Across) Block(Section root, Grid grid)
    {
        const double Tolerance = 0.1;
        if (root.Measure(SizeKey, Unit.Metre, 0) is not { } metres)
            return (1, 1);
        CellShape cell = grid.Cell ?? throw root.Error(SizeKey, $"the cells of {Path} have no known size.", "Check its coordinate system.");

        // An equal-area map skews its squares, but a block of them should stay one.
        double aspect = Math.Sqrt(Math.Abs(grid.Placement!.CellWidth / grid.Placement.CellHeight));
        (double width, double height) = grid.Crs is { IsGeographic: true }
            ? (cell.Width, cell.Height)
            : (Math.Sqrt(cell.Area) * aspect, Math.Sqrt(cell.Area) / aspect);
        int Cells(double side, int most) => (int)Math.Clamp(Math.Round(metres / side, MidpointRounding.AwayFromZero), 1, most);
        (int down, int across) = (Cells(height, grid.Rows), Cells(width, grid.Columns));
        if (Math.Max(Math.Abs((down * height) - metres), Math.Abs((across * width) - metres)) > Tolerance * metres)
            warnings.Add(
                $"{root.PlaceOf(SizeKey)}: only whole cells of {Path} are summed, so the demand's are {Words.Roughly(across * width)} by {Words.Roughly(down * height)} m."
            );
        return (down, across);
    }

    private List<(int Row, int Column, double People)> Sum(Raster raster, int down, int across, Section root)
    {
        (int rows, int columns) = (raster.Grid.Rows, raster.Grid.Columns);
        List<(int, int, double)> cells = [];
        var sums = new Amount[((columns - 1) / across) + 1];
        for (int top = 0; top < rows; top += down)
        {
            root.Source.Stop.ThrowIfCancellationRequested();
            Array.Clear(sums);
            for (int cell = top * columns; cell < Math.Min(rows, top + down) * columns; cell++)
            {
                if (raster.Values[cell] > Limits.Amount)
                    throw new InputException(
                        Path,
                        $"row {cell / columns}, column {cell % columns} has {raster.Values[cell]} people.",
                        $"If that marks missing cells, declare it: {GdalCommands.DeclareNoData(Path, raster.Values[cell])}"
                    );
                if (raster.Values[cell] > 0)
                    sums[cell % columns / across] += Amount.Of(raster.Values[cell]);
            }

            cells.AddRange(sums.Select((sum, column) => (top / down, column, sum.Value)).Where(cell => cell.Value > 0));
            if (cells.Count > Limits.TableRows)
                throw new InputException(
                    Path,
                    $"over {Limits.TableRows:N0} of its cells have people.",
                    $"Sum them, as with: {SizeKey} = \"1 km\""
                );
        }

        return cells.Count > 0
            ? cells
            : throw new InputException(Path, "no cell of it is above 0.", $"To see its range, run: {GdalCommands.ShowRange(Path)}");
    }
}
