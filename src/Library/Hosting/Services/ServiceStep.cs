using System.ComponentModel;
using System.Diagnostics;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Library.Hosting.Services;

/// <summary>One thing that installing or removing a service does. It can be shown without being done.</summary>
internal abstract record ServiceStep
{
    /// <summary>It never holds a token.</summary>
    public abstract string Describe();

    /// <summary>Returns what a command printed.</summary>
    /// <exception cref="TransportException">The system refuses.</exception>
    public string Do()
    {
        try
        {
            return Work();
        }
        catch (Exception error) when (error is Win32Exception || DurableFile.IsDiskTrouble(error))
        {
            throw Failed(error.Message, null);
        }
    }

    protected abstract string Work();

    protected TransportException Failed(string cause, string? cure) =>
        new(
            TransportTrouble.Refused,
            $"this step failed: {Describe().Split('\n')[0].TrimEnd(':')} ({cause.Trim().TrimEnd('.')}). "
                + (
                    cure
                    ?? "Run the command as an administrator, on Windows or on Linux with systemd. With --print it only shows its steps."
                )
        );
}

internal sealed record RunCommand(params string[] Words) : ServiceStep
{
    /// <summary>Exit codes that mean that it had been done already. Null takes any.</summary>
    public int[]? AlsoFine { get; init; } = [];

    public string? Cure { get; init; }

    public override string Describe() => $"Run: {string.Join(' ', Words.Select(CommandWords.ForThisSystem))}";

    protected override string Work()
    {
        using Process process = Process.Start(
            new ProcessStartInfo(Words[0], Words[1..]) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 || AlsoFine?.Contains(process.ExitCode) != false
            ? output
            : throw Failed($"exit code {process.ExitCode}: {errors.Result}{output}".ReplaceLineEndings(" ").TrimEnd(' ', ':'), Cure);
    }
}

internal sealed record WriteText(string Path, string Text) : ServiceStep
{
    public override string Describe() => $"Write {Path}:\n    {Text.Replace("\n", "\n    ", StringComparison.Ordinal)}";

    protected override string Work()
    {
        File.WriteAllText(Path, Text + "\n");
        return "";
    }
}

internal sealed record WriteJoin(string Path, JoinString Join) : ServiceStep
{
    public override string Describe() => $"Write the join string to {Path}, for its owner alone";

    protected override string Work()
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(Path)!);
        DurableFile.Write(Path, [System.Text.Encoding.ASCII.GetBytes(Join.Reveal() + "\n")]);
        return "";
    }
}

internal sealed record MakeFolder(string Path) : ServiceStep
{
    public override string Describe() => $"Make the folder {Path}";

    protected override string Work() => Directory.CreateDirectory(Path).FullName;
}

internal sealed record DeleteFile(string Path) : ServiceStep
{
    public override string Describe() => $"Delete {Path}";

    protected override string Work()
    {
        if (Directory.Exists(System.IO.Path.GetDirectoryName(Path)))
            File.Delete(Path);
        return "";
    }
}
