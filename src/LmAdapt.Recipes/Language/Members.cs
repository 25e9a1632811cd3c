using System.Collections;
using System.Globalization;
using System.Reflection;
using LmAdapt.Storage;

namespace LmAdapt.Recipes;

/// <summary>What <c>.name</c> and <c>[index]</c> mean. Of objects, only the public properties of the engine's own types can be read.</summary>
internal static class Members
{
    public static object? Get(object? value, string name) => value switch
    {
        Scope scope => scope.Member(name),
        Loop loop => new Gathered(loop.Select(turn => turn.Scope.Member(name))),
        Gathered gathered => new Gathered(gathered.Select(item => Get(item, name))),
        List<object?> list => list.ConvertAll(item => Get(item, name)),
        Map map => map.Has(name) ? map[name] : throw Unknown(name, map.Names),
        Deferred deferred => Deferred.Apply([deferred], known => Get(known[0], name), TypesOf(deferred.Types, name)),
        Produced produced => Part(produced, name, content => Get(content, name)),
        IStorable => FromObject((Properties(value.GetType()).FirstOrDefault(property => Values.SameName(property.Name, name))
            ?? throw Unknown(name, Properties(value.GetType()).Select(property => property.Name))).GetValue(value)),
        _ when value is null || value == Values.Absent => Values.Absent,
        _ => throw new RecipeFault("UnknownReference", $"'{name}' was asked of {Values.Describe(value)}, which has no properties."),
    };

    public static object? At(object? value, object? index) => value switch
    {
        _ when value is null || value == Values.Absent || index == Values.Absent => Values.Absent,
        Loop when index is Deferred => throw new RecipeFault("WrongType", "A turn cannot be picked by a step's output. Use a 'choose' step."),
        _ when value is Deferred || index is Deferred => Deferred.Apply([value, index], known => At(known[0], known[1])),
        Loop loop => loop.Turn(Values.Text(index)),
        Gathered gathered => new Gathered(gathered.Select(item => At(item, index))),
        List<object?> list => Values.Number(index) is >= 0 and double at && at < list.Count ? list[(int)at] : Values.Absent,
        Produced produced => Part(produced, Values.Text(index), content => At(content, index)),

        // A cmdlet that emits one object gives no list, yet that object is its first.
        _ => index is 0L && value is not Scope ? value : Get(value, Values.Text(index)),
    };

    /// <summary>An object as a recipe's value: records become mappings, and what has a stored form stays as it is.</summary>
    public static object? FromObject(object? value, int depth = 0) => value switch
    {
        null or string or long or double or bool or IStorable => value,
        int or short or byte or uint or ushort or sbyte or ulong => Convert.ToInt64(value, CultureInfo.InvariantCulture),
        float or decimal => Convert.ToDouble(value, CultureInfo.InvariantCulture),
        FileSystemInfo file => file.FullName,
        TimeSpan time => time.TotalSeconds,
        _ when depth > RecipeLimits.Depth => throw RecipeLimits.Exceeded("This value is too deeply nested. Flatten it."),
        IDictionary table => Map.Of(table.Keys.Cast<object>(), key => Values.Text(FromObject(key)), key => FromObject(table[key], depth + 1)),
        IEnumerable items => items.Cast<object?>().Select(item => FromObject(item, depth + 1)).ToList(),
        not Enum when IsOurs(value.GetType()) =>
            Map.Of(Properties(value.GetType()), property => property.Name, property => FromObject(property.GetValue(value), depth + 1)),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    private static bool IsOurs(Type type) => type.Namespace?.StartsWith("LmAdapt", StringComparison.Ordinal) == true;

    private static IEnumerable<PropertyInfo> Properties(Type type) => type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
        .Where(property => property.GetIndexParameters().Length == 0).OrderBy(property => property.MetadataToken);

    // A number is its own identity, so a step that takes it stays cached while the number stays the same.
    private static object? Part(Produced whole, string name, Func<object?, object?> get)
    {
        object? part = get(whole.Content);
        return HoldsObject(part) ? new Produced($"{whole.Identity}/{name.ToUpperInvariant()}", () => get(whole.Content)) : part;

        static bool HoldsObject(object? value) => value is IStorable
            || (value is List<object?> list && list.Any(HoldsObject)) || (value is Map map && map.Any(entry => HoldsObject(entry.Value)));
    }

    private static Type[] TypesOf(IReadOnlyList<Type> owners, string name)
    {
        if (owners.Count == 0 || !owners.All(IsOurs)) return [];
        PropertyInfo[] all = [.. owners.SelectMany(owner => owner.IsSealed ? [owner] : owner.Assembly.GetExportedTypes().Where(owner.IsAssignableFrom))
            .SelectMany(Properties)];
        Type[] types = [.. all.Where(property => Values.SameName(property.Name, name)).Select(property => property.PropertyType).Distinct()];
        return types.Length == 0 ? throw Unknown(name, all.Select(property => property.Name))
            : types.All(type => type.IsPrimitive || typeof(IStorable).IsAssignableFrom(type)) ? types : [];
    }

    private static RecipeFault Unknown(string name, IEnumerable<string> known) =>
        new("UnknownReference", $"There is no property '{name}' here.{Spelling.Hint(name, known)}");
}
