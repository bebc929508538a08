using Siting.Formats.Toml;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Access;
using Siting.Studies.Access.Certifying;
using Siting.Studies.Certificates;
using Siting.Studies.Problems;

namespace Siting.Studies.Access;

/// <summary>The access model, as the catalogue knows it.</summary>
internal sealed class AccessFormat : IModelFormat
{
    public IModel Model => AccessProblem.AccessModel;

    public Certifier CertifierOf(IProblem problem) => new AccessCertifier((AccessProblem)problem);

    /// <summary>Up to here straight lines are listed, so that those that are decimals count as such.</summary>
    internal long MostListedPairs { get; init; } = 1_000_000;

    public IStudy Restore(IProblem problem, byte[] context) =>
        new AccessStudy((AccessProblem)problem, StudyContext.Decode<AccessContext>(context));

    public IStudy Read(Section root, Action<string> warn) => new AccessReader(root, warn, MostListedPairs).Read();
}
