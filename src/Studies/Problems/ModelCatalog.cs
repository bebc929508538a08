using Siting.Studies.Access;
using Siting.Studies.Cover;
using Siting.Studies.Site;
using Siting.Studies.Undesirable;

namespace Siting.Studies.Problems;

/// <summary>The models that a program knows.</summary>
internal sealed class ModelCatalog(IReadOnlyList<IModelFormat> formats)
{
    /// <summary>A new model is added here.</summary>
    public static ModelCatalog BuiltIn { get; } = new([new SiteFormat(), new CoverFormat(), new AccessFormat(), new UndesirableFormat()]);

    public IReadOnlyList<IModelFormat> Formats => formats;

    public IModelFormat FormatOf(string model) => formats.First(format => format.Model.Name == model);

    /// <summary>Rebuilds a study from its stored problem and context.</summary>
    public IStudy Restore(string model, byte[] problem, byte[] context) =>
        FormatOf(model).Restore(FormatOf(model).Model.Decode(problem), context);
}
