namespace LmAdapt.Recipes;

/// <summary>A JSON Schema (draft 7) of recipes, for editors. It knows names and types; references and files are the planner's to check.</summary>
internal static class RecipeSchema
{
    private const double LargestBound = 1e15;

    public static string Of(IReadOnlyList<StepCommand> commands)
    {
        Map steps = ListOf(Reference("step")), step = Closed(Map.Of(Planner.Keys, key => key, _ => new Map()));
        var keys = (Map)step["properties"]!;
        (keys["id"], keys["steps"], keys["run"]) = (Type("string"), steps, new Map { ["enum"] = commands.Select(object? (command) => command.Name).ToList() });
        step["allOf"] = commands.Select(object? (command) => new Map
        {
            ["if"] = new Map { ["properties"] = new Map { ["run"] = new Map { ["const"] = command.Name } }, ["required"] = new List<object?> { "run" } },
            ["then"] = new Map { ["properties"] = new Map { ["with"] = Arguments(command) } },
        }).ToList();
        Map table = Closed(Map.Of(TableLayout.Keys, key => key, key => key switch
        {
            "paper" => Closed(Map.Of(TableLayout.PaperKeys, name => name, _ => new Map())),
            "charts" => ListOf(Closed(Map.Of(TableLayout.ChartKeys, name => name, _ => new Map()))),
            _ => new Map(),
        }));
        Map recipe = Closed(new()
        {
            ["name"] = Type("string"),
            ["title"] = Type("string"),
            ["description"] = Type("string"),
            ["include"] = AnyOf(Type("string"), ListOf(Type("string"))),
            ["parameters"] = Type("object"),
            ["routines"] = MappingOf(Closed(new() { ["parameters"] = Type("object"), ["steps"] = steps })),
            ["steps"] = steps,
            ["tables"] = MappingOf(table),
        });
        recipe["definitions"] = new Map { ["step"] = step, ["reference"] = new Map { ["type"] = "string", ["pattern"] = @"\$\{.+\}" } };
        return Json.Of(Map.Join(new() { ["$schema"] = "http://json-schema.org/draft-07/schema#", ["title"] = "LmAdapt recipe" }, recipe));
    }

    private static Map Arguments(StepCommand command) => Closed(Map.Of(
        command.Parameters.SelectMany(parameter => parameter.Aliases.Prepend(parameter.Name).Select(name => (name, parameter))),
        named => named.name,
        named => AnyOf(Reference("reference"), Type("null"), Literal(named.parameter)) is var one && named.parameter.TakesList
            ? AnyOf(one, ListOf(one)) : one));

    private static Map Literal(StepParameter parameter)
    {
        if (parameter.Choices.Count > 0) return new() { ["enum"] = parameter.Choices.ToList<object?>() };
        if (parameter.Type == typeof(bool)) return Type("boolean");
        if (parameter.Type == typeof(long)) return AnyOf(Type("integer"), Type("string"));
        if (!parameter.Type.IsPrimitive) return AnyOf(Type("string"), Type("number"));
        Map number = Type(parameter.Type == typeof(double) || parameter.Type == typeof(float) ? "number" : "integer");

        // Some validators read numbers as decimals, and refuse a schema with a bound beyond those.
        if (parameter.Range is (double least, double most))
        {
            if (least >= -LargestBound) number["minimum"] = least;
            if (most <= LargestBound) number["maximum"] = most;
        }

        return number;
    }

    private static Map Type(string type) => new() { ["type"] = type };

    private static Map Reference(string definition) => new() { ["$ref"] = "#/definitions/" + definition };

    private static Map AnyOf(params Map[] choices) => new() { ["anyOf"] = choices.ToList<object?>() };

    private static Map ListOf(Map item) => new() { ["type"] = "array", ["items"] = item };

    private static Map MappingOf(Map value) => new() { ["type"] = "object", ["additionalProperties"] = value };

    private static Map Closed(Map properties) => new() { ["type"] = "object", ["properties"] = properties, ["additionalProperties"] = false };
}
