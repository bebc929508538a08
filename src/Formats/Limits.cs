namespace Siting.Formats;

/// <summary>The sizes beyond which a file is refused before anything is allocated for it. The manual states each.</summary>
internal static class Limits
{
    public const int Cells = 250_000_000,
        TableRows = 5_000_000,
        LineLetters = 10_000_000,
        TravelPairs = 100_000_000,
        WorkbookCells = 50_000_000,
        Features = 5_000_000,
        RoadSegments = 30_000_000,
        Nesting = 32;

    /// <summary>A text must fit in one string.</summary>
    public const int TextBytes = 1_000_000_000;

    /// <summary>Of problem files, option files and the small files beside a layer.</summary>
    public const int NoteBytes = 10_000_000;

    /// <summary>Whole numbers up to here are exact in a double.</summary>
    public const double Amount = 1e15;

    /// <summary>Of a number in a problem file. Products of a few such stay far from overflow.</summary>
    public const double Setting = 1e50;

    /// <exception cref="InputException">They exceed the machine's memory, or the limit that the runtime was given.</exception>
    public static void CheckMemory(string path, long bytes)
    {
        long available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (bytes > available)
            throw new InputException(
                path,
                $"reading it takes {bytes / 1e6:N0} MB of memory, and there are {available / 1e6:N0} MB.",
                "Clip it to the study area, or use a larger machine."
            );
    }
}
