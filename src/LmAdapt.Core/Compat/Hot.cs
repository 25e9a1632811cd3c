using System.Runtime.CompilerServices;

namespace LmAdapt.Compat;

/// <summary>JIT hints for the loops that run once per word or n-gram.</summary>
internal static class Hot
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Compile fully at the first call: a job is often over before tiered compilation catches up. Inlined in a caller, a loop would use up the budget for its own inlining.</summary>
#if NET
    public const MethodImplOptions Loop = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
#else
    public const MethodImplOptions Loop = 0;
#endif
}
