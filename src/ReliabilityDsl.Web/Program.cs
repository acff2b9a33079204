using System.Runtime.Versioning;

[assembly: SupportedOSPlatform("browser")]

// The page's workers call the methods of Runs and Services; there is nothing to start.
return 0;
