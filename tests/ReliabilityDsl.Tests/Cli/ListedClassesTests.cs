using ReliabilityDsl.Analyses;
using ReliabilityDsl.Binding;
using ReliabilityDsl.Cli;
using ReliabilityDsl.Cli.Commands;
using ReliabilityDsl.Cli.Options;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Tests.Cli;

/// <summary>The tool lists classes, or finds them by name, to start sooner. Here reflection finds any that it would miss.</summary>
internal sealed class ListedClassesTests
{
    [Test]
    public void EveryCommandIsListed() =>
        Assert.That(App.Commands().Select(command => command.GetType()), Is.EquivalentTo(ClassesOf<CliCommand>()));

    [Test]
    public void EveryOptionGroupIsListed() =>
        Assert.That(App.OptionGroups().Select(group => group.GetType()), Is.EquivalentTo(ClassesOf<OptionGroup>()));

    [Test]
    public void EveryAnalysisIsFoundByTheNameThatScriptsUse()
    {
        Assert.That(Analysis.All.Select(analysis => analysis.GetType()), Is.EquivalentTo(ClassesOf<Analysis>()));
        Assert.That(Analysis.All.Select(analysis => Analysis.Named(analysis.Name)), Is.EqualTo(Analysis.All));
    }

    [Test]
    public void EveryBuiltinIsFoundAndNoTwoShareAName()
    {
        var names = ScriptRunner.Builtins.Select(builtin => builtin.Name).ToList();
        var declared = ClassesOf<IBuiltinSource>().SelectMany(type => ((IBuiltinSource)Activator.CreateInstance(type)!).Builtins);
        Assert.That(names, Is.Unique.And.SupersetOf(declared.Select(builtin => builtin.Name)));
    }

    [TestCase("Form")]
    [TestCase("rareEvent")]
    [TestCase("normal")]
    [TestCase("Normal[]")]
    [TestCase("Normal, mscorlib")]
    [TestCase("")]
    public void ANameThatOnlyResemblesAClassIsNoBuiltin(string name) =>
        Assert.That(Analysis.CatalogWith(Catalogue.BuiltIn).Find(name), Is.Null);

    private static IEnumerable<Type> ClassesOf<T>() =>
        typeof(T).Assembly.GetTypes().Where(type => type.IsAssignableTo(typeof(T)) && !type.IsAbstract);
}
