using ReliabilityDsl.Cli;
using ReliabilityDsl.Running;

WarmUp.Start();
return App.Run(args, Host.OfProcess());
