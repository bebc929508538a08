using Siting.Studies.Certificates;

namespace Siting.Library;

/// <summary>Whether a certificate bears a result out.</summary>
public sealed class Verification
{
    private readonly Verdict verdict;

    internal Verification(Verdict verdict) => this.verdict = verdict;

    /// <summary>The result's solutions keep the rules and have their values, and all that it says was proved is true.</summary>
    public bool Holds => verdict.Fault is null;

    /// <summary>Why it does not hold. Null if it does.</summary>
    public string? Reason => verdict.Fault;

    /// <summary>The SHA-256 of the certificate, in hexadecimal.</summary>
    public string Hash => verdict.Hash;

    /// <summary>What holds and what stays trusted, as the program prints it.</summary>
    public string Summary => string.Join(Environment.NewLine, verdict.Lines);
}
