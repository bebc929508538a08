using Siting.Formats.Problems;
using Siting.SearchCore.Engine;

namespace Siting.Formats.Results;

/// <summary>Puts a result's files in a folder without ever leaving an earlier result in pieces.</summary>
public sealed class ResultFolder(string folder)
{
    private const string ResultName = "result.json",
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
    public IReadOnlyList<string> Write(Result result) =>
        Writing<IReadOnlyList<string>>(() =>
        {
            Solution? best = result.Outcome.Best;
            if (best is null && result.Outcome.Status == SolveStatus.Stopped && File.Exists(Final(ResultName)))
                return [];
            Directory.CreateDirectory(folder);
            IReadOnlyList<OutputFile> files = result.Study.Files;
            string[] names = best is null ? [ResultName] : [.. files.Select(file => file.Name), ResultName];
            try
            {
                if (best is not null)
                    foreach (OutputFile file in files)
                        file.Write(Draft(folder, file.Name), result.Outcome);
                using (FileStream json = File.Create(Draft(folder, ResultName)))
                    result.WriteJson(json);
                if (names.Select(Final).FirstOrDefault(Directory.Exists) is { } blocked)
                    throw new IOException($"{blocked} is a folder");
                if (best is null)
                    SetEarlierAside(files);
                foreach (string name in names)
                    File.Move(Draft(folder, name), Final(name), overwrite: true);
            }
            finally
            {
                foreach (string name in names)
                    File.Delete(Draft(folder, name));
            }

            return [.. names.Select(Final)];
        });

    private static string Draft(string directory, string name) => Path.Combine(directory, $".{name}.{Environment.ProcessId}.draft");

    // An earlier answer's files must not stand beside a result that says there is none.
    private void SetEarlierAside(IReadOnlyList<OutputFile> files)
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
