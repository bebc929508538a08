using System.Text;
using System.Text.Json;
using Siting.Formats;
using Siting.Seed.Storage;
using Siting.Studies.Results;

namespace Siting.Library.Exploring;

/// <summary>Writes variants and their answers beside the problem file, and nowhere else. One thread uses it at a time.</summary>
internal sealed class VariantFiles
{
    public const string OwnPlanFile = "my-plan.json";
    private const string Ending = ".toml";
    private readonly string folder;

    // The text that each problem file had when it was opened or last saved. Only such a file is ever replaced.
    private readonly Dictionary<string, string> known = [];
    private readonly HashSet<string> exported = [];

    public VariantFiles(string path, string text)
    {
        folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        known[Path.GetFileName(path)] = text;
        string stem = ResultFolder.SafeName(Path.GetFileNameWithoutExtension(path));
        Name = Enumerable
            .Range(2, int.MaxValue - 2)
            .Select(copy => $"{stem}-{copy}")
            .First(name => !Path.Exists(Path.Combine(folder, name + Ending)) && !Path.Exists(ResultsOf(name)));
    }

    /// <summary>The one that was used last, or else a free one.</summary>
    public string Name { get; private set; }

    /// <exception cref="InputException">It could lead out of the study's folder.</exception>
    public static string Checked(string name)
    {
        string stem = name.Trim().EndsWith(Ending, StringComparison.OrdinalIgnoreCase) ? name.Trim()[..^Ending.Length] : name.Trim();
        return stem is [not '.', ..] && stem == ResultFolder.SafeName(stem)
            ? stem
            : throw new InputException(
                TextFile.Quote(name),
                "this is no plain name.",
                "Use up to 80 letters, digits, spaces and hyphens. It is saved beside the problem file."
            );
    }

    /// <summary>The file that holds a variant, if any does.</summary>
    public string? SavedAs(Variant variant) => known.LastOrDefault(file => file.Value == variant.Text).Key;

    /// <returns>The paths of the files.</returns>
    /// <exception cref="InputException">Nothing that was there has been touched.</exception>
    public string[] Save(Variant variant, string name)
    {
        string file = Checked(name) + Ending,
            path = Path.Combine(folder, file);
        if (Path.Exists(path) && !(known.TryGetValue(file, out string? text) && Holds(path, text)))
            throw new InputException(
                path,
                text is null
                    ? "there is such a file already, and it is left as it is."
                    : "it has changed on the disk, so it is left as it is.",
                "Save under another name."
            );
        string[] beside = WriteBeside(variant, folder);
        Write(path, variant.Text);
        (known[file], Name) = (variant.Text, Checked(name));
        return [path, .. beside];
    }

    /// <summary>Into the folder that `siting solve` would use for that name.</summary>
    /// <param name="plan">The user's own, if any.</param>
    /// <returns>That folder.</returns>
    public string Export(Variant variant, Answer answer, JsonElement? plan, string name, Action<string> warn)
    {
        string results = ResultsOf(Checked(name)),
            problem = Path.Combine(folder, Checked(name) + Ending);
        if (new DirectoryInfo(results).LinkTarget is not null)
            throw new InputException(results, "this is a link, which may lead out of the study.", "Export under another name.");
        if (Path.Exists(problem) && !Holds(problem, variant.Text))
            throw new InputException(
                problem,
                "it has other settings than those on screen, and the report would name it.",
                "Save first, or export under another name."
            );
        if (Path.Exists(results) && !Path.Exists(problem) && !exported.Contains(results))
            throw new InputException(results, "it has other results, which are left as they are.", "Export under another name.");
        answer.WriteTo(results, warn);
        exported.Add(results);
        WriteOwnPlan(results, plan is null ? null : $$"""{"solutions": [{{plan}}]}""", warn);
        WriteBeside(variant, results);
        Name = Checked(name);
        return results;
    }

    private static bool Holds(string path, string text) => File.Exists(path) && TextFile.Read(path) == text;

    // An earlier one may be the only copy of a plan.
    private static void WriteOwnPlan(string results, string? text, Action<string> warn)
    {
        string path = Path.Combine(results, OwnPlanFile);
        if (File.Exists(path) && !(text is not null && Holds(path, text)))
            warn($"your earlier plan was moved to {new ResultFolder(results, warn).SetAside(OwnPlanFile)}.");
        if (text is not null)
            Write(path, text);
    }

    private static string[] WriteBeside(Variant variant, string folder)
    {
        foreach ((string name, string text) in variant.Files)
        {
            if (Path.Combine(folder, name) is var path && !Path.Exists(path))
                Write(path, text);
            else if (!Holds(path, text))
                throw new InputException(path, "it has changed on the disk, so it is left as it is.", "Give that file another name.");
        }

        return [.. variant.Files.Keys.Select(name => Path.Combine(folder, name))];
    }

    // A link is replaced, and not followed.
    private static void Write(string path, string text)
    {
        try
        {
            DurableFile.Write(path, [Encoding.UTF8.GetBytes(text)], isPrivate: false);
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            throw new InputException(
                path,
                $"it cannot be written ({error.Message.TrimEnd('.')}).",
                "Check the folder's permissions, and close programs that hold the file."
            );
        }
    }

    private string ResultsOf(string name) => Path.Combine(folder, Answer.FolderOf(name));
}
