namespace Siting.Formats;

/// <summary>Files are told apart by their first bytes, since their endings often mislead.</summary>
internal static class FileStart
{
    public static byte[] Of(string path) => InputException.Reading(path, () =>
        {
            var start = new byte[64];
            using FileStream file = File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        });
}
