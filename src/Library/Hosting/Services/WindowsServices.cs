using Siting.Formats;

namespace Siting.Library.Hosting.Services;

/// <summary>A Windows service. Its files are granted to its own identity, and its account needs no password.</summary>
/// <param name="programFiles">The join string goes there, since any user may plant files under ProgramData.</param>
internal sealed class WindowsServices(string role, string programFiles) : ServiceManager(role)
{
    private const int NoSuchService = 1060,
        ServiceExists = 1073;

    public override string Name => Role == "seed" ? "SitingSeed" : "SitingNode";

    public override string LogPlace => "in the Event Viewer, under Application.";

    public override RunCommand Query => new("sc.exe", "query", Name) { AlsoFine = [NoSuchService] };

    public override IEnumerable<ServiceStep> Removal =>
        [Stop, new RunCommand("sc.exe", "delete", Name) { AlsoFine = [NoSuchService] }, new DeleteFile(JoinFile)];

    protected override string JoinFile => $@"{programFiles}\Siting\{Role}-join.txt";

    private string Account => $@"NT SERVICE\{Name}";

    // A node must be able to ask about other sessions. A seed's files are its account's, so it shares that with no service.
    private string Logon => Role == "seed" ? Account : @"NT AUTHORITY\LocalService";

    // Unlike sc, net waits until the service has stopped. It fails for one that is not running.
    private RunCommand Stop => new("net.exe", "stop", Name) { AlsoFine = null };

    // Its labels are translated, and the names of the states are not.
    public override string State(string answer) =>
        answer.Split() switch
        {
            var words when words.Contains("RUNNING") => "running",
            var words when words.Contains("START_PENDING") => "starting",
            var words when words.Contains("STOP_PENDING") => "stopping",
            var words when words.Contains("STOPPED") => "stopped",
            _ => NotInstalled,
        };

    protected override IEnumerable<ServiceStep> Installation(ServiceSpec spec, string[] command)
    {
        if (Array.Find(command, word => word.Count('%') > 1) is { } risky)
            throw new InputException(risky, "Windows would take the text between two % for a variable.", "Leave them out.");
        string line = string.Join(' ', command.Select(CommandWords.ForWindows));
        yield return Stop;
        yield return new RunCommand("sc.exe", "create", Name, "binPath=", line, "obj=", Logon, "DisplayName=", $"Siting {Role}")
        {
            AlsoFine = [ServiceExists],
        };
        yield return new RunCommand("sc.exe", "config", Name, "binPath=", line, "start=", "auto");
        yield return new RunCommand("sc.exe", "sidtype", Name, "unrestricted");
        yield return new RunCommand("sc.exe", "failure", Name, "reset=", "86400", "actions=", "restart/60000");
        if (spec.Settings is { } settings)
            yield return new RunCommand("icacls.exe", settings, "/grant", $"{Account}:R");
        if (spec.Data is { } data)
        {
            yield return new MakeFolder(data);
            yield return new RunCommand("icacls.exe", data, "/grant", $"{Account}:(OI)(CI)F");

            // The files of an earlier seed inherit nothing.
            yield return new RunCommand("icacls.exe", data, "/grant", $"{Account}:F", "/T");
        }

        if (spec.Join is { } join)
        {
            yield return new WriteJoin(JoinFile, join);
            yield return new RunCommand("icacls.exe", JoinFile, "/grant", $"{Account}:R");
        }

        yield return new RunCommand("sc.exe", "start", Name)
        {
            Cure = $"{Logon} must be able to run the program, as it can under Program Files. Its log is {LogPlace}",
        };
    }
}
