namespace LmAdapt.Recipes;

/// <summary>The names in one block of steps. Each is worked out when it is first asked for, so steps may be written in any order.</summary>
internal sealed class Scope
{
    private readonly Dictionary<string, Binding> bindings = new(StringComparer.OrdinalIgnoreCase);
    private readonly Scope? parent;
    private readonly List<Binding> underWay;

    public Scope(Scope? parent, string prefix = "") =>
        (this.parent, Prefix, underWay, Gate, Variables) = (parent, prefix, parent?.underWay ?? [], parent?.Gate ?? true, [.. parent?.Variables ?? []]);

    /// <summary>What the labels of the block's steps start with, as in <c>talks[bees].</c></summary>
    public string Prefix { get; }

    /// <summary>Whether the block's steps run: a Boolean, or deferred.</summary>
    public object Gate { get; set; }

    /// <summary>The variables of the loops around the block.</summary>
    public Map Variables { get; }

    private IEnumerable<string> Visible => bindings.Keys.Concat(parent?.Visible ?? []);

    public void Define(string name, Func<object?> value)
    {
        if (!bindings.TryAdd(name, new(name, value))) throw new RecipeFault("DuplicateName", $"The name '{name}' is taken in this block. Choose another.");
    }

    /// <summary>The value of a name in this block or one around it.</summary>
    public object? Find(string name)
    {
        for (Scope? scope = this; scope is not null; scope = scope.parent)
        {
            if (scope.bindings.TryGetValue(name, out Binding? binding)) return Resolve(binding);
        }

        throw new RecipeFault("UnknownReference", $"No step, parameter or loop variable is called '{name}'.{Spelling.Hint(name, Visible)}");
    }

    /// <summary>The value of a name in this very block.</summary>
    public object? Member(string name) => bindings.TryGetValue(name, out Binding? binding) ? Resolve(binding)
        : throw new RecipeFault("UnknownReference", $"The block has no step or variable '{name}'.{Spelling.Hint(name, bindings.Keys)}");

    private object? Resolve(Binding binding)
    {
        if (binding.Compute is not { } compute) return binding.Value;
        if (underWay.IndexOf(binding) is >= 0 and int first)
        {
            string circle = string.Join(" -> ", underWay.Skip(first).Append(binding).Select(link => link.Name));
            throw new RecipeFault("CircularReference",
                $"Steps wait for each other: {circle}. To feed on an earlier iteration, use ${{previous.{binding.Name}}}.");
        }

        if (underWay.Count > RecipeLimits.Chain) throw RecipeLimits.Exceeded("Too many steps refer forward in a chain. Write them in the order that they run.");
        underWay.Add(binding);
        try
        {
            (binding.Value, binding.Compute) = (compute(), null);
            return binding.Value;
        }
        finally
        {
            underWay.RemoveAt(underWay.Count - 1);
        }
    }

    private sealed class Binding(string name, Func<object?> compute)
    {
        public string Name { get; } = name;

        public Func<object?>? Compute { get; set; } = compute;

        public object? Value { get; set; }
    }
}

/// <summary>The turns of a loop, each with the text of its variables as a label.</summary>
internal sealed class Loop : List<(string Label, Scope Scope)>
{
    public Scope Turn(string label) => Find(turn => turn.Label == label).Scope
        ?? throw new RecipeFault("UnknownReference", $"The loop has no turn '{label}'.{Spelling.Hint(label, this.Select(turn => turn.Label))}");
}
