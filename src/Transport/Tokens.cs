using System.Security.Cryptography;
using System.Text;

namespace Siting.Transport;

/// <summary>
/// The secrets in join strings, and the keys that come from them. The full token gives the seed's own key. A node token is a
/// secret of its own and the fingerprint of that key: enough to know the seed, and not to pass for it.
/// </summary>
internal static class Tokens
{
    // A full token is hexadecimal, so none begins like this.
    private const string NodeMark = "node";
    private const int Digits = 32;

    /// <summary>A token can be guessed offline from a certificate, so it has 128 random bits.</summary>
    public static string New() => RandomNumberGenerator.GetHexString(Digits, lowercase: true);

    public static bool IsForNodes(string token) =>
        token.Length == NodeMark.Length + (2 * Digits) && token.StartsWith(NodeMark, StringComparison.Ordinal);

    /// <param name="edition">Another one voids the tokens of this one.</param>
    public static string ForNodes(string token, long edition) =>
        NodeMark + Convert.ToHexStringLower(Derive(token, $"siting node token {edition}"))[..Digits] + Fingerprint(token);

    public static byte[] Derive(string token, string purpose) =>
        HKDF.DeriveKey(HashAlgorithmName.SHA256, Encoding.UTF8.GetBytes(token), 32, info: Encoding.UTF8.GetBytes(purpose));

    public static ECDsa Key(string token) =>
        ECDsa.Create(new ECParameters { Curve = ECCurve.NamedCurves.nistP256, D = Derive(token, "siting cluster key") });

    /// <summary>Of the key that the seed must prove to hold.</summary>
    public static string SeedFingerprint(string token) => IsForNodes(token) ? token[^Digits..] : Fingerprint(token);

    public static string Fingerprint(string token)
    {
        using ECDsa key = Key(token);
        ECPoint point = key.ExportParameters(includePrivateParameters: false).Q;
        return Fingerprint([4, .. point.X!, .. point.Y!]);
    }

    /// <param name="publicKey">An uncompressed point, as in a certificate.</param>
    public static string Fingerprint(byte[] publicKey) => Convert.ToHexStringLower(SHA256.HashData(publicKey))[..Digits];
}
