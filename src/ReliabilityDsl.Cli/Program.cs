using ReliabilityDsl.Cli;

WarmUp.Start(args);
return App.Run(args, Host.OfProcess());
