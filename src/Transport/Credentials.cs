using System.Globalization;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Siting.Transport;

/// <summary>
/// Mutual TLS without certificate files. Every holder of the token derives the same private key, and accepts only peers
/// that prove to hold it too. The certificate's subject tells the build, and a seed's term.
/// </summary>
internal sealed class Credentials
{
    private const string BuildField = "2.5.4.11",
        TermField = "2.5.4.10";
    private const string ServerUse = "1.3.6.1.5.5.7.3.1",
        ClientUse = "1.3.6.1.5.5.7.3.2";
    private readonly string build;

    /// <param name="term">Rises with each takeover by a standby. It is 0 for all but an active seed.</param>
    public Credentials(string token, string build, long term = 0)
    {
        this.build = build;
        byte[] secret = HKDF.DeriveKey(HashAlgorithmName.SHA256, Encoding.UTF8.GetBytes(token), 32, info: [.. "siting cluster key"u8]);
        using var key = ECDsa.Create(new ECParameters { Curve = ECCurve.NamedCurves.nistP256, D = secret });
        var request = new CertificateRequest($"CN=siting, OU=\"{build}\", O={term}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(ServerUse), new Oid(ClientUse)], critical: false));

        // Lab clocks are often wrong, so dates play no part. Windows uses a key for TLS only after an export and import.
        using X509Certificate2 signed = request.CreateSelfSigned(
            DateTimeOffset.UnixEpoch.AddYears(30),
            DateTimeOffset.UnixEpoch.AddYears(130)
        );
        Certificate = X509CertificateLoader.LoadPkcs12(signed.Export(X509ContentType.Pkcs12), null);
    }

    public X509Certificate2 Certificate { get; }

    public static long TermOf(X509Certificate2 peer) =>
        long.TryParse(Field(peer, TermField), CultureInfo.InvariantCulture, out long term) ? term : 0;

    public static string? BuildOf(X509Certificate2 peer) => Field(peer, BuildField);

    public bool SharesToken(X509Certificate2? peer) =>
        peer is not null && peer.GetPublicKey().AsSpan().SequenceEqual(Certificate.GetPublicKey());

    public bool SharesBuild(X509Certificate2 peer) => BuildOf(peer) == build;

    private static string? Field(X509Certificate2 certificate, string oid) =>
        certificate
            .SubjectName.EnumerateRelativeDistinguishedNames()
            .FirstOrDefault(name => !name.HasMultipleElements && name.GetSingleElementType().Value == oid)
            ?.GetSingleElementValue();
}
