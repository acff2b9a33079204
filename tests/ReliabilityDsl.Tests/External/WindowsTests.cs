using ReliabilityDsl.External.Executors;

namespace ReliabilityDsl.Tests.External;

/// <summary>What is particular to Windows, as far as it can be tested anywhere.</summary>
public class WindowsTests : Workbench
{
    [TestCase("abaqus", ".COM;.EXE;.BAT;.CMD;.VBS;.JS", "abaqus.com abaqus.exe abaqus.bat abaqus.cmd")]
    [TestCase("ccx_2.20", ".CMD; .exe;", "ccx_2.20.cmd ccx_2.20.exe")]
    [TestCase("abaqus.BAT", ".EXE", "abaqus.BAT")]
    [TestCase("abaqus", null, "abaqus.com abaqus.exe abaqus.bat abaqus.cmd")]
    public void ProgramsAreFoundByPathExt(string name, string? pathExt, string expected) =>
        Assert.That(ProgramPath.WindowsSpellings(name, pathExt), Is.EqualTo(expected.Split(' ')));

    [TestCase("-2.5e+05", "-2.5e+05")]
    [TestCase("job=beam", "\"job=beam\"")]
    [TestCase("", "\"\"")]
    [TestCase("a & b | (c) > d ^ !e!", "\"a & b | (c) > d ^ !e!\"")]
    [TestCase("5\" & more", "\"5\"\" & more\"")]
    [TestCase("%PATH%", "\"%%cd:~,%PATH%%cd:~,%\"")]
    [TestCase(@"C:\my runs\", @"""C:\my runs\\""")]
    public void AnArgumentOfABatchFileStaysText(string argument, string expected) =>
        Assert.That(
            BatchFile.CommandLine(@"C:\Program Files\abaqus.bat", [argument]),
            Is.EqualTo($@"/d /e:on /v:off /s /c """"C:\Program Files\abaqus.bat"" {expected}"""));

    [Test]
    public void ALineBreakCannotBePassedToABatchFile() =>
        Assert.That(() => BatchFile.CommandLine("a.bat", ["a\nb"]), Throws.TypeOf<ExecutorException>());

    [TestCase("""external(["C:\tools\new\ccx.exe"])""")]
    [TestCase("""external(["ccx"; "C:\tools\new"])""")]
    [TestCase("""external(["abaqus"; "user=C:\new\umat.f"])""")]
    [TestCase("""external(["ccx"], files = ["mesh\nodes.inp"])""")]
    [TestCase("""external(["ccx"], output = "results\tip.dat")""")]
    [TestCase("""csv("C:\tools\new.csv")""")]
    public void AnEscapeInAPathIsExplained(string call) =>
        Assert.That(Script.CheckFile(Write("model.rel", $"let y = {call}")).Diagnostics.Single().Hint, Does.Contain(@"@""C:\tools\new"""));
}
