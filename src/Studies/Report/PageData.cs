using System.Text.Json;
using System.Text.Json.Serialization;
using Siting.Formats.Styles;
using Siting.Studies.Report.Maps;

namespace Siting.Studies.Report;

/// <summary>What a page's script draws.</summary>
internal sealed record PageData(params Figure[] Figures)
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        ReferenceHandler = ReferenceHandler.Preserve,
        Converters = { new JsonStringEnumConverter<Mark>(JsonNamingPolicy.CamelCase) },
    };

    /// <summary>Seconds, the best value and the bound.</summary>
    public double?[][] Trace { get; init; } = [];

    /// <summary>What the workbench draws over any figure.</summary>
    public Layer[] Marks { get; init; } = [];

    /// <summary>For unpack in Scripts/data.js.</summary>
    public string Pack() => Convert.ToBase64String(Column.Deflate(JsonSerializer.SerializeToUtf8Bytes(this, Json)));
}
