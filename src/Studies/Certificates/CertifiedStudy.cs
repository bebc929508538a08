using Siting.Formats;
using Siting.SearchCore.Engine;
using Siting.Studies.Problems;

namespace Siting.Studies.Certificates;

/// <summary>A study whose problem is to be certified.</summary>
internal sealed class CertifiedStudy(IStudy plain, CertifiedProblem problem) : IStudy
{
    public const string FileName = "proof.sitingproof";

    public IStudy Plain => plain;

    public Certifier Certifier => problem.Certifier;

    public IProblem Problem => problem;

    public bool Maximises => plain.Maximises;

    public Provenance? Provenance => plain.Provenance;

    /// <param name="place">Of the problem, for the error.</param>
    /// <exception cref="InputException">It cannot be certified.</exception>
    public static CertifiedStudy Of(IStudy study, IModelFormat format, bool hasGap, string place)
    {
        study = (study as CertifiedStudy)?.Plain ?? study;
        return (format.CertifierOf(study.Problem) is { } certifier ? certifier.UnsupportedKey(hasGap) : "this model") is { } key
            ? throw new InputException(
                place,
                $"there is no certificate for {key}.",
                "Leave that out, or solve without --certificate. The manual lists what can be certified."
            )
            : new(study, new CertifiedProblem(study.Problem, format));
    }

    public byte[] EncodeContext() => plain.EncodeContext();

    public IEvaluator CreateEvaluator() => plain.CreateEvaluator();

    public Presentation Present(Outcome outcome) => plain.Present(outcome);

    public SlowSetting? Hardship() => plain.Hardship();
}
