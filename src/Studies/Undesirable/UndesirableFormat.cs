using Siting.Formats.Toml;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Undesirable;
using Siting.Studies.Certificates;
using Siting.Studies.Problems;
using Siting.Studies.Undesirable.Certifying;

namespace Siting.Studies.Undesirable;

/// <summary>The undesirable-facility model, as problem files know it.</summary>
internal sealed class UndesirableFormat : IModelFormat
{
    public IModel Model => UndesirableProblem.UndesirableModel;

    public Certifier CertifierOf(IProblem problem) => new UndesirableCertifier((UndesirableProblem)problem);

    public IStudy Read(Section root, Action<string> warn) => new UndesirableReader(root, warn).Read();

    public IStudy Restore(IProblem problem, byte[] context) =>
        new UndesirableStudy((UndesirableProblem)problem, StudyContext.Decode<UndesirableContext>(context));

    public string? UnitOf(string key) => key == "waste_per_resident" ? "the unit of the capacities" : null;
}
