using System.Collections.Concurrent;
using System.Reflection;

namespace LmAdapt.Storage;

/// <summary>Finds the class of a stored kind, in the engine or in a project that is built on it.</summary>
internal static class StoredKinds
{
    private static readonly ConcurrentDictionary<string, Type> Known = new();

    /// <summary>Gives the class that is stored from outside the engine. It is asked only on need, since that loads its assembly.</summary>
    public static Func<Type>? Outside { get; set; }

    public static Type? Find(string kind)
    {
        if (Known.TryGetValue(kind, out Type? type)) return type;
        type = typeof(StoredKinds).Assembly.GetTypes().Where(typeof(IStorable).IsAssignableFrom).FirstOrDefault(candidate => KindOf(candidate) == kind);
        if (type is null && Outside?.Invoke() is { } outside && KindOf(outside) == kind) type = outside;
        if (type is not null) Known[kind] = type;
        return type;
    }

    private static string? KindOf(Type type) => type.GetCustomAttribute<StoredAttribute>()?.Kind;
}
