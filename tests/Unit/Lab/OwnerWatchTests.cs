using Siting.Node.Guest;

namespace Siting.Tests.Unit.Lab;

public sealed class OwnerWatchTests : IUserActivity
{
    private static readonly DateTime Start = new(2026, 1, 1, 8, 0, 0, DateTimeKind.Utc);
    private static readonly TimeSpan Wait = TimeSpan.FromMinutes(10);
    private readonly OwnerWatch watch;
    private readonly TimeSpan step;
    private DateTime now = Start;
    private DateTime? input;
    private ProcessorTimes times;

    public OwnerWatchTests()
    {
        watch = new OwnerWatch(Wait, this);
        step = new Availability(null, watch, _ => { }).LookInterval;
    }

    [Fact]
    public void APc_IsIdleOnlyAfterTheWait_AndInUseAtTheNextLookAfterInput()
    {
        Assert.InRange(SecondsUntil(isIdle: true), 600, 601);
        input = now;
        Assert.Equal(step.TotalSeconds, SecondsUntil(isIdle: false));

        // A session that ends tells of no input any more.
        input = null;
        Assert.InRange(SecondsUntil(isIdle: true), 599, 601);
    }

    [Fact]
    public void OtherPrograms_CountFromAQuarterOfTheProcessor()
    {
        Assert.InRange(SecondsUntil(isIdle: true, load: 0.24), 600, 601);
        Assert.InRange(SecondsUntil(isIdle: false, load: 0.26), 0, 1.2);
        Assert.InRange(SecondsUntil(isIdle: true), 59, 62);
    }

    [Fact]
    public void AClockThatIsSetBack_CostsOneWaitAtMost()
    {
        input = now;
        SecondsUntil(isIdle: true);
        now -= TimeSpan.FromDays(1);
        Assert.InRange(SecondsUntil(isIdle: true), 0, 601);
    }

    [Theory]
    [InlineData("Class=user\nType=x11\nIdleHint=no\nIdleSinceHint=0", 0)]
    [InlineData("Class=greeter\nType=x11\nIdleHint=no\n\nClass=user\nType=wayland\nIdleHint=yes\nIdleSinceHint=1767254100000000", 300)]
    [InlineData("Class=user\nType=x11\nState=closing\nIdleHint=no\n\nClass=user\nType=tty\nIdleHint=no", null)]
    [InlineData("", null)]
    public void OnLinux_OnlyUsersDesktopsAreAskedAbout(string sessions, int? secondsAgo) =>
        Assert.Equal(secondsAgo, (Start - LinuxUserActivity.DesktopInput(sessions, Start))?.TotalSeconds);

    [Fact]
    public void OnLinux_WaitingForADiskIsNoLoad_NorIsOurOwnTime() =>
        Assert.Equal(
            new ProcessorTimes(TimeSpan.FromSeconds(4), TimeSpan.FromSeconds(20)),
            LinuxUserActivity.Times("cpu  300 500 100 900 100 50 50 7 0 0", own: TimeSpan.FromSeconds(6))
        );

    [Theory]
    [InlineData(0, true, null)]
    [InlineData(0, false, 0)]
    [InlineData(1, false, 90)]
    [InlineData(2, false, 0)]
    public void OnWindows_AnotherSessionIsInUseWhileItIsUnlocked(int own, bool isLocked, int? secondsAgo) =>
        Assert.Equal(
            secondsAgo,
            (Start - WindowsUserActivity.LastInput([(1, isLocked)], own, TimeSpan.FromSeconds(90), Start))?.TotalSeconds
        );

    DateTime? IUserActivity.LastInput(DateTime at) => input;

    ProcessorTimes? IUserActivity.ProcessorTimes() => times;

    private double SecondsUntil(bool isIdle, double load = 0)
    {
        DateTime began = now;
        do
        {
            now += step;
            times = new ProcessorTimes(times.Others + (4 * load * step), times.All + (4 * step));
        } while ((watch.Look(now) is null) != isIdle && now - began < 2 * Wait);
        return (now - began).TotalSeconds;
    }
}
