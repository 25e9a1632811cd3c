namespace LmAdapt.Recipes;

/// <summary>Unrolls a recipe into steps and checks them. A step with a mistake counts as left out, so that each mistake is reported once.</summary>
internal sealed class Planner
{
    // Blocks, values and rows cost little, but they too must have an end.
    private const int EntriesPerStep = 10, MostProblems = 100;

    private static readonly string[] SharedKeys = ["id", "when", "foreach", "sweep", "repeat", "while"];

    private static readonly Dictionary<string, string[]> KeysOfKind = new()
    {
        ["run"] = ["with"],
        ["use"] = ["with"],
        ["steps"] = [],
        ["value"] = [],
        ["choose"] = ["lowest", "highest"],
        ["report"] = ["row", "rows"],
    };

    private readonly Plan plan;
    private readonly Job job;
    private readonly StepChecker checker;
    private long entries;
    private int depth;

    private Planner(Plan plan, IReadOnlyList<StepCommand> commands, Job job) => (this.plan, this.job, checker) = (plan, job, new(plan, commands, Note));

    public static IEnumerable<string> Keys => SharedKeys.Concat(KeysOfKind.Keys).Concat(KeysOfKind.Values.SelectMany(keys => keys)).Distinct();

    /// <summary>The plan, whose problems must be looked at. A file that cannot be read, or is too large, throws.</summary>
    public static Plan Make(RecipeRequest request, IReadOnlyList<StepCommand> commands, Job job)
    {
        var plan = new Plan(Recipe.Read(request.Path), request);
        try
        {
            new Planner(plan, commands, job).Unroll();
            return plan;
        }
        catch (RecipeFault fault)
        {
            fault.Place ??= plan.Recipe.Root;
            throw fault.ToException();
        }
    }

    private static object? Choose(YamlNode node, Scope scope)
    {
        if ((node["lowest"] is null) == (node["highest"] is null)) throw node.Fault("InvalidRecipe", "'choose' needs one of 'lowest' and 'highest'.");
        object? options = Template.Evaluate(node["choose"]!, scope), scores = Template.Evaluate(node["lowest"] ?? node["highest"]!, scope);
        int sign = node["lowest"] is null ? -1 : 1;
        return Values.IsAbsent(scores) ? Values.Absent : Deferred.Apply([options, scores], known => Reducers.Choose(known[0], known[1], sign));
    }

    private static IEnumerable<string> ReportedTables(YamlNode block) => (block["steps"]?.Items ?? [])
        .SelectMany(step => step["report"]?.Text is { } name ? [name] : ReportedTables(step));

    private void Unroll()
    {
        Recipe recipe = plan.Recipe;
        var top = new Scope(null);
        foreach (YamlEntry parameter in recipe.Parameters) top.Define(parameter.Name, () => Guard(parameter.Value, () => Parameter(parameter, top)));
        string[] names = [.. recipe.Parameters.Select(parameter => parameter.Name)];
        foreach (string stray in plan.Request.Overrides.Names.Except(names, StringComparer.OrdinalIgnoreCase))
        {
            Note((recipe.Root["parameters"] ?? recipe.Root).Fault("UnknownParameter", $"The recipe has no parameter '{stray}'.{Spelling.Hint(stray, names)}"));
        }

        plan.Parameters.AddRange(Map.Of(names, name => name, top.Find));
        Guard(recipe.Root, () => Block(recipe.Root.Require("steps"), top));
        foreach (YamlEntry table in recipe.Root["tables"]?.AsMapping("'tables'") ?? [])
        {
            RequireReported(table);
            if (Guard(table.Value, () => TableLayout.Read(table, top, plan.Rows)) is TableLayout layout) plan.Tables.Add(layout);
        }
    }

    // A loop that is left out plans no rows, so the names that the recipe spells out count too.
    private void RequireReported(YamlEntry table)
    {
        IEnumerable<YamlNode> blocks = plan.Recipe.Routines.Values.Prepend(plan.Recipe.Root);
        string[] written = [.. blocks.SelectMany(ReportedTables)];
        IEnumerable<string> planned = plan.Rows.Count > 0 ? plan.Rows.Select(row => row.Table) : plan.Steps.Select(step => step.TableName);
        string[] known = [.. planned.Concat(written).Distinct()];
        bool mayBeComputed = written.Any(name => name.Contains("${", StringComparison.Ordinal)) && plan.Parameters.Any(entry => entry.Value is null);
        if (known.Contains(table.Name) || mayBeComputed || plan.Problems.Count > 0) return;
        Note(table.Key.Fault("UnknownReference", $"No step reports to a table '{table.Name}'.{Spelling.Hint(table.Name, known)}"));
    }

    private object? Parameter(YamlEntry parameter, Scope top)
    {
        return plan.Request.Overrides.Has(parameter.Name) ? Mark(plan.Request.Overrides[parameter.Name]) : Template.Evaluate(parameter.Value, top);

        object? Mark(object? value) => value switch
        {
            string text => new Given(text, plan.Request.CallerFolder),
            List<object?> list => list.ConvertAll(Mark),
            Map map => map.With(Mark),
            _ => Values.IsScalar(value) ? value
                : throw new RecipeFault("WrongType", $"Parameter '{parameter.Name}' was given {Values.Describe(value)}. Export that, and give the path."),
        };
    }

    private Scope Block(YamlNode steps, Scope scope)
    {
        var names = new List<string>();
        foreach (YamlNode node in steps.AsList("'steps'"))
        {
            Count(node, 1);
            Guard(node, () =>
            {
                string id = node["id"]?.AsText("An id") ?? FormattableString.Invariant($"#{names.Count + 1}");
                if (node["id"] is not null && !Template.IsName(id))
                {
                    throw new RecipeFault("InvalidRecipe", $"'{id}' cannot be an id. Use a letter, then letters, digits, _ or -.");
                }

                scope.Define(id, () => Guard(node, () => Entry(node, id, scope)));
                names.Add(id);
                return null;
            });
        }

        foreach (string name in names) scope.Member(name);
        return scope;
    }

    private object? Entry(YamlNode node, string id, Scope outer)
    {
        node.AllowOnly("A step", [.. Keys]);
        string[] kinds = [.. KeysOfKind.Keys.Where(key => node[key] is not null)];
        if (kinds.Length != 1) throw node.Fault("InvalidRecipe", $"A step needs exactly one of {string.Join(", ", KeysOfKind.Keys)}.");
        node.AllowOnly($"A '{kinds[0]}' step", [.. SharedKeys, kinds[0], .. KeysOfKind[kinds[0]]]);
        Scope scope = node["when"] is { } when ? new(outer, outer.Prefix) { Gate = Loops.Both(outer.Gate, Template.Evaluate(when, outer)) } : outer;
        if (!Loops.IsLoop(node)) return Body(node, kinds[0], scope.Prefix + id, scope);
        var results = new List<object?>();
        Loop? loop = Loops.Unroll(node, scope.Prefix + id, scope, plan, turns => Count(node, turns), (label, turn) =>
            results.Add(kinds[0] == "steps" ? Nested(node["steps"]!, turn) : Body(node, kinds[0], label, turn)));
        return loop is null ? Values.Absent : kinds[0] == "steps" ? loop : new Gathered(results);
    }

    private object? Body(YamlNode node, string kind, string label, Scope scope)
    {
        switch (kind)
        {
            case "run":
                return checker.Add(node, label, scope);
            case "steps":
                return Nested(node["steps"]!, new(scope, label + "."));
            case "use":
                return Use(node, label, scope);
            case "report":
                if ((node["row"] ?? node["rows"]) is null) throw node.Fault("InvalidRecipe", "'report' needs 'row' or 'rows'.");
                Map cells = Map.Of(node["row"]?.AsMapping("'row'") ?? [], ResultTable.ColumnName, cell =>
                    ResultTable.Planned(Template.Evaluate(cell.Value, scope)));
                object? records = node["rows"] is { } rows ? Template.Evaluate(rows, scope) : null;
                plan.Rows.Add(new(Values.Text(Template.Evaluate(node["report"]!, scope)), cells, records, scope.Gate, node));
                return null;
            default:
                object? value = kind == "value" ? Template.Evaluate(node["value"]!, scope) : Choose(node, scope);
                return Deferred.IsIn(value) || scope.Gate is false ? Loops.Gated(scope.Gate, value) : value;
        }
    }

    private Scope Use(YamlNode node, string label, Scope caller)
    {
        string name = node["use"]!.AsText("A routine's name");
        YamlNode routine = plan.Recipe.Routines.GetValueOrDefault(name)
            ?? throw node["use"]!.Fault("UnknownReference", $"There is no routine '{name}'.{Spelling.Hint(name, plan.Recipe.Routines.Keys)}");
        routine.AllowOnly("A routine", ["parameters", "steps"]);
        IReadOnlyList<YamlEntry> parameters = routine["parameters"]?.AsMapping("'parameters'") ?? [];
        node["with"]?.AllowOnly($"Routine '{name}'", [.. parameters.Select(parameter => parameter.Name)]);
        var scope = new Scope(caller, label + ".");
        foreach (YamlEntry parameter in parameters)
        {
            object? value = Template.Evaluate(node["with"]?[parameter.Name] ?? parameter.Value, caller);
            scope.Define(parameter.Name, () => value);
        }

        return Nested(routine.Require("steps"), scope);
    }

    private Scope Nested(YamlNode steps, Scope scope)
    {
        try
        {
            return ++depth <= RecipeLimits.Depth ? Block(steps, scope)
                : throw steps.Fault("RecipeTooLarge", $"Blocks are nested more than {RecipeLimits.Depth} deep. Check that no routine uses itself.");
        }
        finally
        {
            depth--;
        }
    }

    private void Count(YamlNode node, double more)
    {
        job.Progress("Checking the recipe");
        long most = (long)plan.Request.MaxSteps * EntriesPerStep;
        if (more > plan.Request.MaxSteps || (entries += (long)more) > most) throw checker.TooManySteps(node);
    }

    private object? Guard(YamlNode place, Func<object?> work)
    {
        try
        {
            return RecipeFault.At(place, work);
        }
        catch (RecipeFault fault) when (fault.Id != "RecipeTooLarge")
        {
            Note(fault);
            return Values.Absent;
        }
    }

    private void Note(RecipeFault fault)
    {
        YamlNode place = fault.Place!;
        bool known = plan.Problems.Exists(problem => problem.Line == place.Line && problem.Message == fault.Message);
        if (!known && plan.Problems.Count < MostProblems) plan.Problems.Add(new(fault.Id, fault.Message, place.File, place.Line));
    }
}
