namespace LmAdapt.Recipes;

/// <summary>Checks a <c>run</c> step against its cmdlet, and adds it to the plan.</summary>
internal sealed class StepChecker(Plan plan, IReadOnlyList<StepCommand> commands, Action<RecipeFault> note)
{
    private readonly HashSet<string> outputs = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The step's deferred output, or <see cref="Values.Absent"/> if it is left out or at fault.</summary>
    public object Add(YamlNode node, string label, Scope scope)
    {
        string name = node["run"]!.AsText("A cmdlet's name");
        StepCommand command = commands.FirstOrDefault(known => Values.SameName(known.Name, name)) ?? throw node["run"]!.Fault(
            "UnknownCmdlet", $"'{name}' is not a cmdlet that a recipe can run: only LmAdapt's own are.{Spelling.Hint(name, commands.Select(known => known.Name))}");
        IReadOnlyList<YamlEntry> written = node["with"]?.AsMapping("'with'") ?? [];
        var arguments = new Map();
        var places = new Map();
        if (!ForAll(written, entry => Evaluate(command, entry, scope, arguments, places))) return Values.Absent;
        if (scope.Gate is false || arguments.Any(argument => Values.IsAbsent(argument.Value))) return Values.Absent;
        RecipeFault.At(node["run"]!, () => RecipePaths.Require(command.Needs, plan.Request.Allowed, command.Name));
        CheckSets(command, [.. arguments.Names]);
        if (!ForAll(arguments, argument => RecipeFault.At((YamlNode)places[argument.Key]!, () => CheckValue(command.Find(argument.Key)!, argument.Value))))
        {
            return Values.Absent;
        }

        // A run must be repeatable, so no cmdlet is left to draw its own seed.
        if (command.Find("Seed") is { Default: null, Type.IsPrimitive: true } seed && !arguments.Has(seed.Name)) arguments[seed.Name] = 0L;
        if (plan.Steps.Count >= plan.Request.MaxSteps) throw TooManySteps(node);
        plan.Steps.Add(new(plan.Steps.Count, label, command, arguments, scope, node));
        return new Deferred(plan.Steps[plan.Steps.Count - 1]);
    }

    public RecipeFault TooManySteps(YamlNode node) =>
        node.Fault("RecipeTooLarge", $"The recipe unrolls to more than {plan.Request.MaxSteps} steps. Shrink the sweep, or raise -MaxStep.");

    // A null value leaves the parameter at the cmdlet's default.
    private static void Evaluate(StepCommand command, YamlEntry entry, Scope scope, Map arguments, Map places)
    {
        StepParameter parameter = command.Find(entry.Name) ?? throw entry.Key.Fault(
            "UnknownParameter", $"{command.Name} has no parameter '{entry.Name}'.{Spelling.Hint(entry.Name, command.Parameters.Select(known => known.Name))}");
        if (Template.Evaluate(entry.Value, scope) is { } value) (arguments[parameter.Name], places[parameter.Name]) = (value, entry.Value);
    }

    private static void CheckSets(StepCommand command, string[] given)
    {
        string[] sets = [.. command.Parameters.SelectMany(parameter => parameter.Sets.Keys).Concat(command.DefaultSet is { } usual ? [usual] : [])
            .Where(name => name != StepParameter.AllSets).Distinct().DefaultIfEmpty(StepParameter.AllSets)];
        string[][] missing = [.. sets
            .Where(set => given.All(name => Required(command.Find(name)!, set) is not null))
            .Select(set => command.Parameters.Where(parameter => Required(parameter, set) == true)
            .Select(parameter => parameter.Name).Except(given).ToArray())];
        if (missing.Length == 0)
        {
            IEnumerable<string> clash = given.Where(name => !command.Find(name)!.Sets.ContainsKey(StepParameter.AllSets));
            throw new RecipeFault("ConflictingParameters", $"{command.Name} cannot take {string.Join(" and ", clash)} together. Remove one.");
        }

        if (missing.OrderBy(names => names.Length).First() is { Length: > 0 } fewest)
        {
            throw new RecipeFault("MissingParameter", $"{command.Name} needs {string.Join(" and ", fewest)}. Add that under 'with'.");
        }

        static bool? Required(StepParameter parameter, string set) =>
            parameter.Sets.TryGetValue(set, out bool required) || parameter.Sets.TryGetValue(StepParameter.AllSets, out required) ? required : null;
    }

    private bool ForAll<T>(IEnumerable<T> items, Action<T> check)
    {
        bool sound = true;
        foreach (T item in items)
        {
            try
            {
                check(item);
            }
            catch (RecipeFault fault) when (fault.Id != "RecipeTooLarge")
            {
                note(fault);
                sound = false;
            }
        }

        return sound;
    }

    private void CheckValue(StepParameter parameter, object? value)
    {
        RecipePaths.Require(parameter.Needs, plan.Request.Allowed, parameter.Name);
        List<object?> items = Values.Flatten(value);
        if (items.Count > 1 && !parameter.TakesList)
        {
            throw new RecipeFault("WrongType", $"{parameter.Name} takes one value, not a list. To try each, use 'sweep'.");
        }

        foreach (object? item in items)
        {
            if (Refusal(parameter, item) is { } refusal) throw new RecipeFault("WrongType", $"{parameter.Name} {refusal}");
        }
    }

    private string? Refusal(StepParameter parameter, object? item)
    {
        if (item is Deferred deferred)
        {
            return deferred.Types.Count == 0 || deferred.Types.Any(parameter.Accepts) ? null
                : $"cannot take the {deferred.Types[0].Name} that this step gives.";
        }

        if (item is null || !(Values.IsScalar(item) || item is Given)) return $"cannot take {Values.Describe(item)}. Name one step or property of it.";
        if (plan.NamesInput(parameter.Role, item)) plan.Find(item);
        else if (parameter.Role != ParameterRole.Output) return parameter.Refusal(Values.Open(item)!);
        else if (!outputs.Add(RecipePaths.Output(item))) return $"'{Values.Text(item)}' is written by two steps. Put the loop's variable in the name.";
        return null;
    }
}
