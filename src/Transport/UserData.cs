namespace Siting.Transport;

internal static class UserData
{
    /// <summary>Siting's place in the user's local data. It is a relative path for a user who has none.</summary>
    public static string Folder =>
        Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "siting"
        );
}
