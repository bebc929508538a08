using System.ComponentModel;
using System.Diagnostics;

namespace Siting.Node.Guest;

internal static class SystemProgram
{
    /// <summary>Starts one of the system's programs, with all three streams as pipes. Null if the system lacks it.</summary>
    public static Process? TryStart(string program, params string[] arguments)
    {
        try
        {
            return Process.Start(
                new ProcessStartInfo(program, arguments)
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            );
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
