using System.Globalization;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Siting.Transport;

/// <summary>
/// Mutual TLS without certificate files. Every holder of a token derives the same private key. All accept a peer that proves
/// to hold the full token's, and only the seed also accepts the node token's. The certificate's subject tells the build, and a
/// seed's term and which node token it accepts.
/// </summary>
internal sealed class Credentials : IDisposable
{
    private const string BuildField = "2.5.4.11",
        TermField = "2.5.4.10",
        NodesField = "2.5.4.7";
    private const string ServerUse = "1.3.6.1.5.5.7.3.1",
        ClientUse = "1.3.6.1.5.5.7.3.2";
    private readonly string build,
        seedFingerprint,
        nodesFingerprint;
    private readonly IDisposable? storedKey;

    /// <param name="term">Rises with each takeover by a standby. It is 0 for all but an active seed.</param>
    /// <param name="nodeToken">Only an active seed gives one.</param>
    public Credentials(string token, string build, long term = 0, string? nodeToken = null)
    {
        this.build = build;
        seedFingerprint = Tokens.SeedFingerprint(token);
        nodesFingerprint = nodeToken is null ? "none" : Tokens.Fingerprint(nodeToken);
        Seal = Tokens.IsForNodes(token) ? null : new Seal(token);
        using ECDsa key = Tokens.Key(token);
        var request = new CertificateRequest($"CN=siting, OU=\"{build}\", O={term}, L={nodesFingerprint}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(ServerUse), new Oid(ClientUse)], critical: false));

        // Lab clocks are often wrong, so dates play no part. Windows uses a key for TLS only after an export and import.
        using X509Certificate2 signed = request.CreateSelfSigned(
            DateTimeOffset.UnixEpoch.AddYears(30),
            DateTimeOffset.UnixEpoch.AddYears(130)
        );
        Certificate = X509CertificateLoader.LoadPkcs12(signed.Export(X509ContentType.Pkcs12), null);
        storedKey = OperatingSystem.IsWindows() ? KeyLockFiles.Hold(Certificate) : null;
    }

    public X509Certificate2 Certificate { get; }

    /// <summary>Null with a node token.</summary>
    public Seal? Seal { get; }

    public static long TermOf(X509Certificate2 peer) =>
        long.TryParse(Field(peer, TermField), CultureInfo.InvariantCulture, out long term) ? term : 0;

    public static string? BuildOf(X509Certificate2 peer) => Field(peer, BuildField);

    /// <summary>The peer holds the full token of this cluster.</summary>
    public bool HasFullToken(X509Certificate2? peer) => Fingerprint(peer) == seedFingerprint;

    public bool Accepts(X509Certificate2? peer) => HasFullToken(peer) || Fingerprint(peer) == nodesFingerprint;

    /// <summary>False for a node token that this seed has voided.</summary>
    public bool IsAcceptedBy(X509Certificate2 seed) => Seal is not null || Field(seed, NodesField) == Fingerprint(Certificate);

    public bool SharesBuild(X509Certificate2 peer) => BuildOf(peer) == build;

    public void Dispose()
    {
        Certificate.Dispose();
        storedKey?.Dispose();
    }

    private static string? Fingerprint(X509Certificate2? certificate) =>
        certificate is null ? null : Tokens.Fingerprint(certificate.GetPublicKey());

    private static string? Field(X509Certificate2 certificate, string oid) =>
        certificate
            .SubjectName.EnumerateRelativeDistinguishedNames()
            .FirstOrDefault(name => !name.HasMultipleElements && name.GetSingleElementType().Value == oid)
            ?.GetSingleElementValue();
}
