using Siting.Formats.Report;
using Siting.SearchCore.Engine;

namespace Siting.Formats.Results;

/// <summary>Puts a result's files in a folder without ever leaving an earlier result in pieces.</summary>
internal sealed class ResultFolder(string folder, Action<string> warn)
{
    private const string ResultName = "result.json",
        ReportName = "report.html",
        EarlierFolder = "previous";

    /// <summary>Finds out before a long search that its result could not be saved. Leaves nothing behind.</summary>
    /// <exception cref="InputException">The folder cannot be written.</exception>
    public void CheckWritable() =>
        Writing(() =>
        {
            string existing = Path.GetFullPath(folder);
            while (!Path.Exists(existing) && Path.GetDirectoryName(existing) is { } parent)
                existing = parent;
            if (File.Exists(existing))
                throw new IOException($"{existing} is a file");
            File.Create(Draft(existing, ResultName), 1, FileOptions.DeleteOnClose).Dispose();
            return true;
        });

    /// <summary>
    /// Writes every file under a draft name and only then renames them. Returns their paths. A run that was stopped
    /// with nothing to show writes nothing over an earlier result.
    /// </summary>
    /// <exception cref="InputException">The folder cannot be written.</exception>
    public IReadOnlyList<string> Write(Result result)
    {
        Solution? best = result.Outcome.Best;
        if (best is null && result.Outcome.Status == SolveStatus.Stopped && File.Exists(Final(ResultName)))
            return [];
        OutputFile json = new(ResultName, path => File.WriteAllBytes(path, result.Json.Span));
        OutputFile[] files =
        [
            new(ReportName, path => File.WriteAllText(path, ReportPage.Render(result))),
            .. result.Study.Files(result.Outcome),
        ];
        return best is null ? Write([json], () => SetEarlierAside(files)) : Write([.. files, json]);
    }

    /// <summary>A user's text as a file's name, which cannot lead out of its folder.</summary>
    public static string SafeName(string text) =>
        string.Concat(text.Take(80).Select(letter => char.IsLetterOrDigit(letter) || letter is '-' or '.' or ' ' ? letter : '_'));

    internal IReadOnlyList<string> Write(OutputFile[] files, Action? beforeRenaming = null) =>
        Writing<IReadOnlyList<string>>(() =>
        {
            Directory.CreateDirectory(folder);
            string[] names = [.. files.Select(file => file.Name)];
            try
            {
                // Two at a time, since each may hold a copy of a large raster.
                Parallel
                    .ForEachAsync(files, new ParallelOptions { MaxDegreeOfParallelism = 2 }, (file, _) =>
                    {
                        file.Write(Draft(folder, file.Name));
                        return default;
                    })
                    .GetAwaiter()
                    .GetResult();
                if (names.Select(Final).FirstOrDefault(Directory.Exists) is { } blocked)
                    throw new IOException($"{blocked} is a folder");
                beforeRenaming?.Invoke();
                return [.. names.Select(Publish)];
            }
            finally
            {
                foreach (string name in names)
                    File.Delete(Draft(folder, name));
            }
        });

    // A GeoPackage that a GIS has open keeps a journal beside it, which would spoil a new file of the same name.
    private string Publish(string name)
    {
        try
        {
            if (File.Exists(Final(name + "-wal")))
                throw new IOException();
            if (File.Exists(Final(name)))
                File.Open(Final(name), FileMode.Open, FileAccess.Read, FileShare.None).Dispose();
            File.Move(Draft(folder, name), Final(name), overwrite: true);
            return Final(name);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string beside = Enumerable
                .Range(2, int.MaxValue - 2)
                .Select(copy => Final($"{Path.GetFileNameWithoutExtension(name)}-{copy}{Path.GetExtension(name)}"))
                .First(path => !Path.Exists(path));
            File.Move(Draft(folder, name), beside);
            warn($"{Final(name)} is open in another program, so it still holds the earlier result. The new one is {beside}.");
            return beside;
        }
    }

    private static string Draft(string directory, string name) => Path.Combine(directory, $".{name}.{Environment.ProcessId}.draft");

    // An earlier answer's files must not stand beside a result that says there is none.
    private void SetEarlierAside(OutputFile[] files)
    {
        if (!files.Any(file => File.Exists(Final(file.Name))))
            return;
        Directory.CreateDirectory(Final(EarlierFolder));
        foreach (string name in files.Select(file => file.Name).Append(ResultName).Where(name => File.Exists(Final(name))))
            File.Move(Final(name), Path.Combine(folder, EarlierFolder, name), overwrite: true);
    }

    private string Final(string name) => Path.Combine(folder, name);

    private T Writing<T>(Func<T> write)
    {
        try
        {
            return write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                folder,
                $"results cannot be written here ({error.Message.TrimEnd('.')}).",
                "Choose another folder with --out, or close programs that hold its files."
            );
        }
    }
}
