using Siting.Formats.Toml;
using Siting.Geo;

namespace Siting.Studies.Problems;

/// <summary>The epsg key, which names a coordinate system.</summary>
internal static class SystemKey
{
    public static Crs? Read(Section section) =>
        section.Raw("epsg") switch
        {
            null => null,
            var given => CrsText.Parse(given is string text && text.Contains(':') ? text.Trim() : $"EPSG:{given}") is { } crs
            && crs.ToWkt() is not null
                ? crs
                : throw section.Wrong("epsg", "the code of an EPSG or ESRI system that Siting knows, such as 32633 or \"ESRI:54009\""),
        };
}
