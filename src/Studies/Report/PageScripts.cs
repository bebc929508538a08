using System.Reflection;
using System.Text;
using System.Text.Json;

namespace Siting.Studies.Report;

/// <summary>The pages' scripts, in a form that one file can hold without a bundler.</summary>
internal static class PageScripts
{
    private const string Folder = "siting/";

    /// <summary>Each with its licence.</summary>
    public static string[] Libraries { get; } =
        Array.ConvertAll(["d3", "fflate"], library =>
            $"/* {PageTemplate.Asset($"{library}.LICENSE")} */{PageTemplate.Asset($"{library}.js")}"
        );

    /// <summary>The import map of the report.</summary>
    public static string Modules { get; } = ImportMap(typeof(PageScripts).Assembly);

    /// <summary>Holds each module that these assemblies embed, as the address of its own text.</summary>
    public static string ImportMap(params Assembly[] assemblies) =>
        JsonSerializer.Serialize(
            new
            {
                imports = assemblies
                    .SelectMany(assembly =>
                        assembly
                            .GetManifestResourceNames()
                            .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
                            .Select(name => (Name: name, Text: PageTemplate.Read(assembly, name)))
                    )
                    .ToDictionary(
                        module => module.Name,
                        module =>
                            $"data:text/javascript;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes($"{module.Text}//# sourceURL={module.Name}"))}"
                    ),
            }
        );
}
