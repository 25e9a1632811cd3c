using System.Collections.Concurrent;
using System.Reflection;

namespace LmAdapt.Storage;

/// <summary>Finds the class of a stored kind, in the engine or in a project that is built on it.</summary>
internal static class StoredKinds
{
    private static readonly ConcurrentDictionary<string, Type> Known = new();

    private static readonly Lazy<Type[]> InEngine = new(() => [.. typeof(StoredKinds).Assembly.GetTypes().Where(typeof(IStorable).IsAssignableFrom)]);

    /// <summary>Makes a class from outside the engine known.</summary>
    public static void Register(Type type) => Known[KindOf(type)!] = type;

    public static Type? Find(string kind)
    {
        if (Known.TryGetValue(kind, out Type? type)) return type;
        type = InEngine.Value.FirstOrDefault(candidate => KindOf(candidate) == kind);
        if (type is not null) Known[kind] = type;
        return type;
    }

    private static string? KindOf(Type type) => type.GetCustomAttribute<StoredAttribute>()?.Kind;
}
