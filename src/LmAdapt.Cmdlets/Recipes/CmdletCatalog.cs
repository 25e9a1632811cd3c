using System.Globalization;
using System.Reflection;
using LmAdapt.Recipes;

namespace LmAdapt.Cmdlets;

/// <summary>The cmdlets that a recipe can run, found in this assembly and nowhere else.</summary>
internal static class CmdletCatalog
{
    public static readonly IReadOnlyDictionary<string, Type> Types = typeof(CmdletCatalog).Assembly.GetExportedTypes()
        .Where(type => type.IsDefined(typeof(CmdletAttribute)) && !typeof(RecipeCmdlet).IsAssignableFrom(type) && type != typeof(ExportLmReportCommand))
        .ToDictionary(type => type.GetCustomAttribute<CmdletAttribute>() is { } cmdlet ? $"{cmdlet.VerbName}-{cmdlet.NounName}" : "");

    public static readonly IReadOnlyList<StepCommand> Commands =
        [.. Types.OrderBy(entry => entry.Key, StringComparer.Ordinal).Select(entry => Describe(entry.Key, entry.Value))];

    /// <summary>Whether the parameter takes several values in one argument.</summary>
    public static bool IsCollection(Type type) => type.IsArray || typeof(Input).IsAssignableFrom(type);

    private static StepCommand Describe(string name, Type type)
    {
        return new(
            name,
            [.. type.GetProperties().Where(property => property.IsDefined(typeof(ParameterAttribute)))
                .OrderBy(property => property.Name, StringComparer.Ordinal)
                .Select(property => Describe(type, property))],
            [.. type.GetCustomAttributes<OutputTypeAttribute>().SelectMany(output => output.Type)
                .Select(output => output.Type).Where(output => output is not null)])
        {
            Needs = CmdletEffects.Needs(name),
            DefaultSet = type.GetCustomAttribute<CmdletAttribute>()!.DefaultParameterSetName,
        };
    }

    private static StepParameter Describe(Type cmdlet, PropertyInfo property)
    {
        Type item = property.PropertyType.GetElementType() ?? Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        item = item == typeof(SwitchParameter) ? typeof(bool) : item;
        ParameterAttribute[] sets = [.. property.GetCustomAttributes<ParameterAttribute>()];
        string[] choices = item.IsEnum ? Enum.GetNames(item) : [.. property.GetCustomAttribute<ValidateSetAttribute>()?.ValidValues ?? []];
        (double, double)? range = property.GetCustomAttribute<ValidateRangeAttribute>() is { MinRange: IConvertible least, MaxRange: IConvertible most }
            ? (least.ToDouble(CultureInfo.InvariantCulture), most.ToDouble(CultureInfo.InvariantCulture)) : null;
        bool transforms = property.IsDefined(typeof(ArgumentTransformationAttribute));
        return new(property.Name, item, CmdletEffects.RoleOf(property))
        {
            TakesList = IsCollection(property.PropertyType) || sets.Any(set => set.ValueFromPipeline),
            Needs = CmdletEffects.Needs(property.Name),
            Aliases = [.. property.GetCustomAttribute<AliasAttribute>()?.AliasNames ?? []],
            Sets = sets.ToDictionary(set => set.ParameterSetName, set => set.Mandatory),
            Choices = choices,
            Range = range,
            Default = property.Name == "Seed" ? FixedSeed(cmdlet, property) : null,
            Refusal = value => transforms ? null : Refusal(value, item, choices, range),
            Accepts = given => CmdletEffects.Accepts(item, given),
        };
    }

    // Null if the cmdlet draws a new seed each time.
    private static object? FixedSeed(Type cmdlet, PropertyInfo seed)
    {
        object? first = seed.GetValue(Activator.CreateInstance(cmdlet));
        return Equals(first, seed.GetValue(Activator.CreateInstance(cmdlet))) ? Members.FromObject(first) : null;
    }

    private static string? Refusal(object value, Type type, string[] choices, (double Least, double Most)? range)
    {
        string text = Values.Text(value);
        if (choices.Length > 0) return choices.Contains(text, StringComparer.OrdinalIgnoreCase) ? null : $"cannot be '{text}'.{Spelling.Hint(text, choices)}";
        if (type == typeof(bool)) return bool.TryParse(text, out _) ? null : $"must be true or false, not {Values.Describe(value)}.";
        if (!type.IsPrimitive)
        {
            return LanguagePrimitives.TryConvertTo(text, type, CultureInfo.InvariantCulture, out _) ? null
                : $"needs a {type.Name} from another step, not {Values.Describe(value)}.";
        }

        bool whole = type != typeof(double) && type != typeof(float);
        if (text is "" || !LanguagePrimitives.TryConvertTo(text, CultureInfo.InvariantCulture, out double number)
            || (whole && (number % 1 != 0 || !LanguagePrimitives.TryConvertTo(number, type, out _))))
        {
            return $"must be a {(whole ? "whole number" : "number")}, not {Values.Describe(value)}.";
        }

        return range is (double least, double most) && !(number >= least && number <= most)
            ? $"must be from {Values.Text(least)} to {Values.Text(most)}, not {text}." : null;
    }
}
