namespace LmAdapt.Storage;

/// <summary>
/// An object with a lossless binary form. Its class carries <see cref="StoredAttribute"/> and has a method
/// <c>internal static T Read(StoreReader reader, int version)</c> that reads every version ever released.
/// </summary>
internal interface IStorable
{
    void Write(StoreWriter writer);
}

/// <summary>A storable whose content may fit an older layout, which older releases can then read.</summary>
internal interface IVersioned : IStorable
{
    int Version { get; }
}

/// <summary>The name under which a class is stored, which never changes, and the version of the layout that it writes now.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class StoredAttribute(string kind, int version) : Attribute
{
    public string Kind { get; } = kind;

    public int Version { get; } = version;
}
