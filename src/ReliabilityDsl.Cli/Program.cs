using ReliabilityDsl.Cli;

return App.Run(args, Host.OfProcess());
