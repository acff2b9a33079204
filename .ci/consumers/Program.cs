using ReliabilityDsl;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Results;

// R − S with normal variables has β = (5 − 2)/√(0.8² + 0.6²) = 3.
var run = Script.Run("let R ~ Normal(5, 0.8)\nlet S ~ Normal(2, 0.6)\nlet first = form(R - S)");
var first = (FormResult)run["first"];
Console.WriteLine($"From a script: beta = {first.Beta}, R* = {first.DesignPoint!["R"]}");

var model = new ReliabilityModel();
var r = model.Add("R", Distribution.Create("Normal", ("mean", 5), ("sd", 0.8)));
var s = model.Add("S", Distribution.Create("Normal", ("mean", 2), ("sd", 0.6)));
var direct = model.Form(x => x[r] - x[s]);
Console.WriteLine($"From a delegate: beta = {direct.Beta}");
return Math.Abs(first.Beta!.Value - 3) < 1e-6 && Math.Abs(direct.Beta!.Value - 3) < 1e-6 && run.ToHtml().Contains("<svg") ? 0 : 1;
