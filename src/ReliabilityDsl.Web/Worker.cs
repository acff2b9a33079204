using System.Runtime.InteropServices.JavaScript;

namespace ReliabilityDsl.Web;

/// <summary>What the worker that holds this runtime does for it: see page/engine/worker.ts.</summary>
internal static partial class Worker
{
    private const string Module = "worker";

    /// <summary>The files beside the script, by their paths from it.</summary>
    [JSImport("fileNames", Module)]
    public static partial string[] FileNames();

    [JSImport("readFile", Module)]
    public static partial byte[] ReadFile(string name);

    /// <summary>Shows how far a run has come, and returns whether the page still wants it.</summary>
    [JSImport("showProgress", Module)]
    public static partial bool ShowProgress(string text, double? fraction);
}
