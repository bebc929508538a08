using System.Security.Cryptography;
using Siting.Messages;

namespace Siting.Transport;

/// <summary>AES-GCM under a key from the full token, for what a node may neither ask nor overhear. Any thread may call it.</summary>
internal sealed class Seal(string token)
{
    private const int NonceBytes = 12,
        TagBytes = 16,
        HeadBytes = NonceBytes + TagBytes;

    // One for each direction, so that a reply is never taken for a request.
    private readonly byte[] requestKey = Tokens.Derive(token, "siting request key"),
        replyKey = Tokens.Derive(token, "siting reply key");

    public SealedMessage Encrypt(byte[] message, bool isReply)
    {
        byte[] bytes = new byte[HeadBytes + message.Length];
        RandomNumberGenerator.Fill(bytes.AsSpan(0, NonceBytes));
        using var cipher = new AesGcm(isReply ? replyKey : requestKey, TagBytes);
        cipher.Encrypt(bytes.AsSpan(0, NonceBytes), message, bytes.AsSpan(HeadBytes), bytes.AsSpan(NonceBytes, TagBytes));
        return new SealedMessage(bytes);
    }

    /// <summary>Null unless a holder of the same token encrypted it.</summary>
    public byte[]? TryDecrypt(IWireMessage received, bool isReply)
    {
        if (received is not SealedMessage { Bytes: { Length: >= HeadBytes } bytes })
            return null;
        byte[] message = new byte[bytes.Length - HeadBytes];
        using var cipher = new AesGcm(isReply ? replyKey : requestKey, TagBytes);
        try
        {
            cipher.Decrypt(bytes.AsSpan(0, NonceBytes), bytes.AsSpan(HeadBytes), bytes.AsSpan(NonceBytes, TagBytes), message);
            return message;
        }
        catch (AuthenticationTagMismatchException)
        {
            return null;
        }
    }
}
