using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace ReliabilityDsl.LanguageServer.Protocol;

/// <summary>The errors that a request may end in, with the protocol's codes.</summary>
internal static class Failures
{
    public const int NotInitialized = -32002;

    private const int ContentModified = -32801;
    private const int RequestFailed = -32803;

    public static LocalRpcException Stale() => new("The script has changed.") { ErrorCode = ContentModified };

    public static LocalRpcException Refused(string reason) => new(reason) { ErrorCode = RequestFailed };

    public static LocalRpcException Invalid(string reason) => new(reason) { ErrorCode = (int)JsonRpcErrorCode.InvalidParams };
}
