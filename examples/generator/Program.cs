namespace Siting.Generator;

/// <summary>Writes the made-up data of the examples. It is seeded, so it writes the same files every time.</summary>
internal static class Program
{
    private static void Main(string[] args)
    {
        string examples = args.Length > 0 ? args[0] : "examples";
        Landfill.Write(Path.Combine(examples, "landfill"));
        Clinics.Write(Path.Combine(examples, "clinics"));
        Libraries.Write(Path.Combine(examples, "libraries"));
        RiverCounty.Write(Path.Combine(examples, "roads"));
        WasteRegion.Write(Path.Combine(examples, "region"));
    }
}
