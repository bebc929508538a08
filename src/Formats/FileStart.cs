namespace Siting.Formats;

/// <summary>Files are told apart by their first bytes, since their endings often mislead.</summary>
internal static class FileStart
{
    public static byte[] Of(string path) => InputException.Reading(path, () =>
        {
            var start = new byte[256];
            using FileStream file = Open(path);
            return start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        });

    /// <summary>Also while a spreadsheet or a GIS holds it open for writing.</summary>
    public static FileStream Open(string path)
    {
        FileStream file = File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        if (file.CanSeek)
            return file;
        file.Dispose();
        throw new InputException(path, "this is a pipe or a device.", "Save its content to a file.");
    }
}
