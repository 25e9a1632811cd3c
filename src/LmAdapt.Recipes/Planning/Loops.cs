namespace LmAdapt.Recipes;

/// <summary>Turns <c>foreach</c>, <c>sweep</c> and <c>repeat</c> into scopes. Every turn is planned; a gate leaves out those that are not needed.</summary>
internal static class Loops
{
    private static readonly string[] Kinds = ["foreach", "sweep", "repeat"];

    public static bool IsLoop(YamlNode node)
    {
        int count = Kinds.Count(kind => node[kind] is not null);
        if (count > 1) throw node.Fault("InvalidRecipe", "A step takes one of foreach, sweep and repeat. Nest the others in its 'steps'.");
        return node["while"] is null || (node["repeat"] is not null && node["steps"] is not null) ? count == 1
            : throw node.Fault("InvalidRecipe", "'while' belongs to a block with 'repeat' and 'steps'.");
    }

    public static object Both(object gate, object? condition) =>
        gate is false ? false : Deferred.Apply([gate, condition], known => known[0] is true && Values.IsTrue(known[1]))!;

    /// <summary>The value where the gate is open. What is known already stays known, so that loops and paths can use it.</summary>
    public static object? Gated(object gate, object? value) => gate is false ? Values.Absent
        : gate is Deferred && value is Deferred ? Deferred.Apply([gate, value], known => known[0] is true ? known[1] : Values.Absent) : value;

    /// <summary>Null if what the loop goes over was left out. <paramref name="reserve"/> hears the number of turns first, and may refuse it.</summary>
    public static Loop? Unroll(YamlNode node, string label, Scope scope, Plan plan, Action<double> reserve, Action<string, Scope> fill)
    {
        var loop = new Loop();
        if (node["repeat"] is { } repeat)
        {
            double count = RecipeFault.At(repeat, () => Values.Number(Known(repeat, scope)));
            if (count < 1 || count > RecipeLimits.Iterations)
            {
                throw repeat.Fault(count < 1 ? "WrongType" : "RecipeTooLarge", $"'repeat' must be 1 to {RecipeLimits.Iterations}.");
            }

            reserve(count);
            Repeat((int)count, node["while"], scope, Turn);
            return loop;
        }

        (string Name, List<object?>? Items)[] axes =
            [.. (node["foreach"] ?? node["sweep"]!).AsMapping("A loop")
                .Select(axis => (axis.Name, RecipeFault.At(axis.Value, () => Axis(axis.Value, scope, plan, reserve))))];
        if (axes.Any(axis => axis.Items is null or [])) return null;
        reserve(axes.Aggregate(1.0, (product, axis) => product * axis.Items!.Count));
        List<Map> turns = [[]];
        foreach ((string name, List<object?>? items) in axes) turns = [.. turns.SelectMany(turn =>
            items!.Select(item => Map.Join(turn, new() { [name] = item })))];
        foreach (Map variables in turns) Turn(variables, _ => { });
        return loop;

        Scope Turn(Map variables, Action<Scope> prepare)
        {
            string name = string.Join(",", variables.Select(variable => LabelOf(variable.Value, loop.Count)));
            var turn = new Scope(scope, $"{label}[{name}].");
            foreach ((string variable, object? value) in variables)
            {
                turn.Define(variable, () => value);
                turn.Variables[variable] = Values.IsScalar(value) ? value : LabelOf(value, loop.Count);
            }

            prepare(turn);
            fill($"{label}[{name}]", turn);
            loop.Add((name, turn));
            return turn;
        }
    }

    private static string LabelOf(object? value, long place) =>
        Values.Text(Values.IsScalar(value) || value is Given || (value is Map map && map.Has("name") && !Deferred.IsIn(map["name"])) ? value : place);

    private static void Repeat(int count, YamlNode? condition, Scope scope, Func<Map, Action<Scope>, Scope> turn)
    {
        condition?.AllowOnly("'while'", ["falls", "by", "from"]);
        double by = condition?["by"] is { } share ? Values.Number(Known(share, scope)) : 0;
        object? before = condition?["from"] is { } start ? Template.Evaluate(start, scope) : null;
        object previous = Values.Absent, gate = scope.Gate;
        for (long iteration = 1; iteration <= count; iteration++)
        {
            object earlier = previous;
            Scope current = turn(new() { ["iteration"] = iteration }, next =>
            {
                next.Gate = gate;
                next.Define("previous", () => earlier);
            });
            previous = current;
            if (condition is null) continue;
            object? now = Template.Evaluate(condition.Require("falls"), current);
            gate = Deferred.Apply([gate, before, now], known => known[0] is true && Falls(known[1], known[2], by))!;
            before = now;
        }
    }

    private static bool Falls(object? before, object? now, double by) =>
        before is null || Values.IsAbsent(before) || Values.IsAbsent(now)
            || Values.Number(now) < Values.Number(before) - (by * Math.Abs(Values.Number(before)));

    private static object? Known(YamlNode node, Scope scope) => Template.Evaluate(node, scope) is var value && value is not Deferred ? value
        : throw node.Fault("WrongType", "A loop's length must be known before anything runs, so it cannot come from a step's output.");

    private static List<object?>? Axis(YamlNode node, Scope scope, Plan plan, Action<double> reserve)
    {
        object? value = Known(node, scope);
        if (value is null || value == Values.Absent) return null;
        if (node.Entries is null) return Values.Items(value);
        node.AllowOnly("A loop's values", ["files", "from", "to", "by"]);
        var map = (Map)value;
        if (node["files"] is not null) return scope.Gate is false || map["files"] is null || map["files"] == Values.Absent ? null : Files(map["files"], plan);
        double from = Values.Number(map["from"] ?? 1L), by = Values.Number(map["by"] ?? 1L),
            count = Math.Floor(((Values.Number(map["to"]) - from) / by) + 1e-9) + 1;
        if (!(by > 0 && count >= 1)) throw node.Fault("WrongType", "A range needs 'to' at or above 'from', and 'by' above 0.");
        reserve(count);
        return [.. Enumerable.Range(0, (int)count).Select(at => Values.Parse(Values.Text(Math.Round(from + (at * by), 12))))];
    }

    private static List<object?> Files(object? patterns, Plan plan) => [.. Values.Items(patterns).SelectMany(pattern =>
        plan.Find(pattern) is var found && found is [string only] && Directory.Exists(only) && Values.Text(pattern).IndexOfAny(['*', '?']) < 0
            ? InputPath.Files(only) : found)
        .Select((path, index) => new Map
        {
            ["name"] = Path.GetFileNameWithoutExtension(path),
            ["file"] = Path.GetFileName(path),
            ["folder"] = Path.GetDirectoryName(path),
            ["path"] = path,
            ["index"] = (long)index,
        })];
}
