namespace LmAdapt.Compat;

/// <summary>The versions of TLS that requests may use.</summary>
internal static class Tls
{
    /// <summary>Windows PowerShell 5.1 may start with only versions that servers now refuse. Where the system chooses, that is left alone.</summary>
    public static void AllowVersion12()
    {
#if !NET
        if (System.Net.ServicePointManager.SecurityProtocol == System.Net.SecurityProtocolType.SystemDefault) return;
        System.Net.ServicePointManager.SecurityProtocol |= System.Net.SecurityProtocolType.Tls12;
#endif
    }
}
