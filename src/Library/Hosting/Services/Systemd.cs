namespace Siting.Library.Hosting.Services;

/// <summary>A system unit under an account of its own, so that a node cannot read what a seed on the same PC keeps.</summary>
internal sealed class Systemd(string role) : ServiceManager(role)
{
    private const string Rules = "/etc/polkit-1/rules.d";
    private const int UserExists = 9;

    public override string Name => $"siting-{Role}";

    public override string LogPlace => $"shown by: journalctl -u {Name}";

    public override RunCommand Query => new("systemctl", "show", "--property=LoadState,ActiveState,SubState", Name);

    public override IEnumerable<ServiceStep> Removal =>
        [
            new RunCommand("systemctl", "disable", "--now", Name) { AlsoFine = File.Exists(UnitFile) ? [] : null },
            new DeleteFile(UnitFile),
            new DeleteFile(RuleFile),
            new DeleteFile(JoinFile),
            new RunCommand("systemctl", "daemon-reload"),
        ];

    protected override string JoinFile => $"/etc/siting/{Role}-join.txt";

    private string UnitFile => $"/etc/systemd/system/{Name}.service";

    private string RuleFile => $"{Rules}/50-{Name}.rules";

    // An account without a session may not hold off sleep unless a rule says so.
    private string Rule =>
        $$"""
            polkit.addRule(function (action, subject) {
              if (action.id == "org.freedesktop.login1.inhibit-block-sleep" && subject.user == "{{Name}}") return polkit.Result.YES;
            });
            """;

    public override string State(string answer) =>
        answer.Split('\n') switch
        {
            var lines when lines.Contains("LoadState=not-found") => NotInstalled,
            var lines when lines.Contains("ActiveState=failed") || lines.Contains("SubState=auto-restart") => "failed",
            var lines when lines.Contains("ActiveState=active") => "running",
            var lines when lines.Contains("ActiveState=activating") => "starting",
            var lines when lines.Contains("ActiveState=deactivating") => "stopping",
            _ => "stopped",
        };

    protected override IEnumerable<ServiceStep> Installation(ServiceSpec spec, string[] command)
    {
        RunCommand Check(string cure, params string[] words) =>
            new(["runuser", "-u", Name, "--", .. words]) { Cure = $"The account {Name} {cure}" };
        yield return new RunCommand(
            "useradd",
            "--system",
            "--user-group",
            "--home-dir",
            $"/var/lib/{Name}",
            "--shell",
            "/usr/sbin/nologin",
            Name
        )
        {
            AlsoFine = [UserExists],
        };
        yield return Check("cannot run the program. Install it where all users can, such as /opt/siting.", [.. spec.Program, "--version"]);
        if (spec.Settings is { } settings)
            yield return Check("cannot read the --config file. Move it to /etc/siting.", "test", "-r", settings);
        if (spec.Data is { } data)
        {
            yield return new MakeFolder(data);
            yield return Check($"cannot reach that folder. Use one such as /var/lib/{Name}/lab.", "test", "-e", data);
            yield return new RunCommand("chown", "-R", $"{Name}:", data);
        }

        if (spec.Join is { } join)
        {
            yield return new WriteJoin(JoinFile, join);
            yield return new RunCommand("chmod", "755", Path.GetDirectoryName(JoinFile)!);
            yield return new RunCommand("chown", $"{Name}:", JoinFile);
        }

        yield return new MakeFolder(Rules);
        yield return new WriteText(RuleFile, Rule);
        yield return new WriteText(UnitFile, Unit(command));
        yield return new RunCommand("systemctl", "daemon-reload");
        yield return new RunCommand("systemctl", "enable", Name);
        yield return new RunCommand("systemctl", "restart", Name) { Cure = $"The reason is {LogPlace}" };
    }

    // A seed prints its join string, which must not reach the journal.
    private string Unit(string[] command) =>
        $"""
            [Unit]
            Description=Siting {Role}
            After=network-online.target
            Wants=network-online.target

            [Service]
            Type=notify
            User={Name}
            StateDirectory={Name}
            {DotnetRoot()}ExecStart={string.Join(' ', command.Select(CommandWords.ForSystemd))}
            StandardOutput=null
            StandardError=journal
            NoNewPrivileges=yes
            Restart=on-failure
            RestartSec=60

            [Install]
            WantedBy=multi-user.target
            """;

    private static string DotnetRoot() =>
        Environment.GetEnvironmentVariable("DOTNET_ROOT") is { Length: > 0 } root
            ? $"Environment={CommandWords.ForSystemd($"DOTNET_ROOT={root}")}\n"
            : "";
}
