using System.Text.Json;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace ReliabilityDsl.LanguageServer.Protocol;

/// <summary>JSON-RPC with the standard codes for wrong parameters and for faults, where StreamJsonRpc has one of its own.</summary>
internal sealed class Connection(IJsonRpcMessageHandler messages) : JsonRpc(messages)
{
    protected override JsonRpcError.ErrorDetail CreateErrorDetails(JsonRpcRequest request, Exception exception) => exception switch
    {
        LocalRpcException => base.CreateErrorDetails(request, exception),
        JsonException => new() { Code = JsonRpcErrorCode.InvalidParams, Message = exception.Message },
        _ => new() { Code = JsonRpcErrorCode.InternalError, Message = exception.Message },
    };
}
