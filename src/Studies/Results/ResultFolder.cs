using Siting.Formats;
using Siting.SearchCore.Engine;
using Siting.Studies.Certificates;
using Siting.Studies.Report;

namespace Siting.Studies.Results;

/// <summary>Puts a result's files in a folder without ever leaving an earlier result in pieces.</summary>
internal sealed class ResultFolder(string folder, Action<string> warn)
{
    public const string ResultName = "result.json";
    private const string ReportName = "report.html",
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
        OutputFile[] proof = result.Outcome.Certificate is { } made
            ? [new(CertifiedStudy.FileName, path => File.WriteAllBytes(path, made.Proof))]
            : [];
        OutputFile[] files = best is null
            ? [.. proof, json]
            :
            [
                new(ReportName, path => File.WriteAllText(path, ReportPage.Render(result))),
                .. result.Shown.Outputs.Files(),
                .. proof,
                json,
            ];
        return Write(files, "solve", path => result.Study.Provenance?.HasInput(path) == true);
    }

    /// <summary>A user's text as a file's name, which cannot lead out of its folder.</summary>
    public static string SafeName(string text) =>
        string.Concat(text.Take(80).Select(letter => char.IsLetterOrDigit(letter) || letter is '-' or '.' or ' ' ? letter : '_'));

    /// <param name="command">Its earlier files that are not among these move to previous/.</param>
    /// <param name="isInput">Whether the problem reads the file at a path.</param>
    internal IReadOnlyList<string> Write(OutputFile[] files, string command, Func<string, bool> isInput) =>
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
                var own = new OwnFiles(folder, command);
                string[] stale = [.. own.Names.Except(names)];

                // Where there is now no answer, the earlier one goes aside whole.
                SetAside(
                    names is [ResultName] or [CertifiedStudy.FileName, ResultName] && stale.Length > 0 ? [.. own.Names] : stale,
                    own,
                    isInput
                );
                OrderedDictionary<string, string> written = [];
                foreach (OutputFile file in files)
                {
                    if (written.Any(pair => pair.Key != pair.Value))
                        file.Relink?.Invoke(Draft(folder, file.Name), name => written.GetValueOrDefault(name, name));
                    own.Add(written[file.Name] = Path.GetFileName(Publish(file, own, isInput)));
                }

                own.Save();
                foreach (string doubt in files.Select(file => file.Warning).OfType<string>())
                    warn(doubt);
                return [.. written.Values.Select(Final)];
            }
            finally
            {
                foreach (string name in names)
                    File.Delete(Draft(folder, name));
            }
        });

    private static string Draft(string directory, string name) => Path.Combine(directory, $".{name}.{Environment.ProcessId}.draft");

    /// <summary>Moves one of its files to those of earlier runs, and returns where it is now.</summary>
    public string SetAside(string name)
    {
        string aside = FreePath(Directory.CreateDirectory(Final(EarlierFolder)).FullName, name);
        File.Move(Final(name), aside);
        return aside;
    }

    private static string FreePath(string directory, string name) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(copy =>
                Path.Combine(directory, copy == 1 ? name : $"{Path.GetFileNameWithoutExtension(name)}-{copy}{Path.GetExtension(name)}")
            )
            .First(path => !Path.Exists(path) && !Path.Exists(path + "-wal"));

    private string Publish(OutputFile file, OwnFiles own, Func<string, bool> isInput)
    {
        string name = file.Name;
        string Beside(string reason)
        {
            string beside = FreePath(folder, name);
            File.Move(Draft(folder, name), beside);
            warn($"{Final(name)} {reason}. The new one is {beside}.");
            return beside;
        }

        try
        {
            CheckClosed(name);
            if (File.Exists(Final(name)) && isInput(Final(name)) && !own.IsAsWritten(name))
                return Beside("is an input, so it is left as it is");
            if (file.IsEditedByUsers && File.Exists(Final(name)) && !own.IsAsWritten(name))
                return Beside("holds changes of yours, so it is left as it is");
            File.Move(Draft(folder, name), Final(name), overwrite: true);
            return Final(name);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Beside("is open in another program, so it still holds the earlier result");
        }
    }

    // A GeoPackage that a GIS has open keeps a journal beside it, which would spoil a new file of the same name.
    private void CheckClosed(string name)
    {
        if (File.Exists(Final(name + "-wal")))
            throw new IOException();
        if (File.Exists(Final(name)))
            File.Open(Final(name), FileMode.Open, FileAccess.Read, FileShare.None).Dispose();
    }

    // An earlier run's layer would pass for a part of this result.
    private void SetAside(string[] stale, OwnFiles own, Func<string, bool> isInput)
    {
        List<string> moved = [];
        foreach (string name in stale)
        {
            try
            {
                if (isInput(Final(name)))
                    continue;
                CheckClosed(name);
                if (own.IsAsWritten(name))
                {
                    SetAside(name);
                    moved.Add(name);
                }
                else if (name != ResultName)
                {
                    warn($"{Final(name)} is no part of this result. It was changed after an earlier run wrote it, so it is left as it is.");
                }

                own.Remove(name);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                warn($"{Final(name)} is of an earlier run, and could not be moved to {Final(EarlierFolder)}. Close programs that hold it.");
            }
        }

        if (moved.Count > 0)
            warn(
                $"moved an earlier run's {string.Join(", ", moved)} to {Final(EarlierFolder)}. "
                    + "To keep results apart, give each its own --out."
            );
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
