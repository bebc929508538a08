using System.Runtime.Versioning;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Siting.Transport;

/// <summary>
/// Windows does TLS only with a key in the user's key store, on disk. .NET deletes it when the certificate is released, which
/// a process that is killed never does. So each key has a note that its process holds open, and any process deletes the keys
/// of notes that nobody holds.
/// </summary>
/// <param name="deleteKey">By name. One that is gone already is no error.</param>
internal sealed class KeyLockFiles(string folder, Action<string> deleteKey)
{
    [SupportedOSPlatform("windows")]
    public static IDisposable? Hold(X509Certificate2 certificate)
    {
        using var key = certificate.GetECDsaPrivateKey() as ECDsaCng;
        return key?.Key.KeyName is { } name ? new KeyLockFiles(Path.Combine(UserData.Folder, "keys"), DeleteStored).Hold(name) : null;
    }

    /// <summary>Disposing of the result deletes the key. Null if no note can be written, which leaves that to .NET.</summary>
    public IDisposable? Hold(string key)
    {
        try
        {
            Directory.CreateDirectory(folder);
            Sweep();
            return new Note(
                this,
                File.Open(Path.Combine(folder, Uri.EscapeDataString(key)), FileMode.Create, FileAccess.Write, FileShare.None)
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    [SupportedOSPlatform("windows")]
    private static void DeleteStored(string name)
    {
        if (!CngKey.Exists(name))
            return;
        using var key = CngKey.Open(name);
        key.Delete();
    }

    private void Sweep()
    {
        foreach (string note in Directory.GetFiles(folder))
        {
            try
            {
                using (File.Open(note, FileMode.Open, FileAccess.Read, FileShare.None))
                    deleteKey(Uri.UnescapeDataString(Path.GetFileName(note)));
                File.Delete(note);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
            {
                // Its process still runs, or the next sweep will have it.
            }
        }
    }

    private sealed class Note(KeyLockFiles notes, FileStream held) : IDisposable
    {
        public void Dispose()
        {
            held.Dispose();
            notes.Sweep();
        }
    }
}
