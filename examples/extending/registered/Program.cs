// A program that calls the library passes its own families in the options of a run.
using MyDistributions;
using ReliabilityDsl;

var options = new RunOptions { Distributions = [Maxwell.Family] };
var run = Script.Run(
    """
    let V ~ Maxwell(scale = 2)
    let r = form(8 - V)
    check abs(r.pf - 1.133984e-3) < 1e-8
    """,
    options);

Console.WriteLine($"pf = {run["r"].Pf}");
return run.ExitCode;
