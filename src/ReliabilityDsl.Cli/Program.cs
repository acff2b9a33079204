using ReliabilityDsl.Cli;

WarmUp.Start();
return App.Run(args, Host.OfProcess());
