using Siting.SearchCore.Engine;
using Siting.Studies.Access;
using Siting.Studies.Certificates;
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

    /// <summary>For a cluster. They also decode problems that are to be certified.</summary>
    public IModel[] Models => [.. formats.Select(format => new CertifiedProblem.CertifiableModel(format))];

    public IModelFormat FormatOf(string model) => formats.First(format => format.Model.Name == model);

    public IProblem Decode(string model, byte[] problem) => new CertifiedProblem.CertifiableModel(FormatOf(model)).Decode(problem);

    /// <summary>Rebuilds a study from its stored problem and context.</summary>
    public IStudy Restore(string model, byte[] problem, byte[] context) => Restore(Decode(model, problem), context);

    public IStudy Restore(IProblem problem, byte[] context) =>
        problem is CertifiedProblem certified
            ? new CertifiedStudy(Restore(certified.Plain, context), certified)
            : FormatOf(problem.Model.Name).Restore(problem, context);
}
