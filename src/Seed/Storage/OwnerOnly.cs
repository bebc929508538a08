using System.Runtime.Versioning;
using System.Security.AccessControl;
using System.Security.Principal;

namespace Siting.Seed.Storage;

[SupportedOSPlatform("windows")]
internal static class OwnerOnly
{
    public static void Restrict(string path)
    {
        using WindowsIdentity user = WindowsIdentity.GetCurrent();
        var security = new FileSecurity();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        security.AddAccessRule(new FileSystemAccessRule(user.User!, FileSystemRights.FullControl, AccessControlType.Allow));

        // As root may on other systems. They could not read a service's join string otherwise.
        var administrators = new SecurityIdentifier(WellKnownSidType.BuiltinAdministratorsSid, null);
        security.AddAccessRule(new FileSystemAccessRule(administrators, FileSystemRights.FullControl, AccessControlType.Allow));
        new FileInfo(path).SetAccessControl(security);
    }
}
