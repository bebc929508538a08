using Siting.Formats.Toml;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Cover;
using Siting.Studies.Certificates;
using Siting.Studies.Cover.Certifying;
using Siting.Studies.Problems;

namespace Siting.Studies.Cover;

/// <summary>The cover model, as problem files know it.</summary>
internal sealed class CoverFormat : IModelFormat
{
    public IModel Model => CoverProblem.CoverModel;

    public Certifier CertifierOf(IProblem problem) => new CoverCertifier((CoverProblem)problem);

    public IStudy Read(Section root, Action<string> warn) => new CoverReader(root, warn).Read();

    public IStudy Restore(IProblem problem, byte[] context) =>
        new CoverStudy((CoverProblem)problem, StudyContext.Decode<CoverContext>(context));
}
