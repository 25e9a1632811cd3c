namespace LmAdapt.Cmdlets;

/// <summary>PowerShell calls this when it imports the module.</summary>
public sealed class ModuleInitializer : IModuleAssemblyInitializer
{
    public void OnImport()
    {
        ShippedAssemblies.Redirect();
        Storage.StoredKinds.Outside = () => typeof(Recipes.StoredValue);
    }
}
