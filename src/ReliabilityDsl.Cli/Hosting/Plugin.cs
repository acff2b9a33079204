using System.Reflection;
using System.Runtime.Loader;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions;

namespace ReliabilityDsl.Cli;

/// <summary>
/// An assembly of distributions. It shares the library with the tool, and finds its other dependencies in its own folder.
/// </summary>
internal sealed class Plugin(string path) : AssemblyLoadContext(path)
{
    private static readonly Code Unusable = new(
        "bad-plugin",
        "A plug-in is a .NET assembly that references the ReliabilityDsl package, and has a public class with a public static " +
        "DistributionFamily property for each distribution. Their names must be new.");

    /// <exception cref="ScriptException">The file is no plug-in, or a name in it is taken.</exception>
    public static RunOptions AddTo(RunOptions options, string file)
    {
        if (!File.Exists(file))
            throw Unusable.Error(default, $"There is no file {file}.", "Give the .dll that `dotnet build` made.");
        try
        {
            var path = Path.GetFullPath(file);
            var types = new Plugin(path).LoadFromAssemblyPath(path).GetExportedTypes().Where(type => !type.ContainsGenericParameters);
            var families = types.SelectMany(Catalogue.DeclaredBy).ToList();
            return families.Count > 0 ? options with { Distributions = [.. options.Distributions, .. families] } : throw Unusable.Error(
                default, $"{file} offers no distribution.", "A public class must have a public static DistributionFamily property.");
        }
        catch (BadImageFormatException)
        {
            throw Unusable.Error(
                default, $"{file} is not a .NET assembly that can be loaded.", "Give the .dll that `dotnet build` made under bin/.");
        }
        catch (Exception fault) when (fault is not ScriptException)
        {
            throw Unusable.Error(default, $"{file} cannot be used: {fault.GetBaseException().Message.Trim()}");
        }
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        var library = typeof(Distribution).Assembly;
        var beside = Path.Combine(Path.GetDirectoryName(Name)!, assemblyName.Name + ".dll");
        return assemblyName.Name == library.GetName().Name ? library : File.Exists(beside) ? LoadFromAssemblyPath(beside) : null;
    }
}
