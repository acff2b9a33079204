using System.Collections.Concurrent;
using System.Text.Json;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;
using StreamJsonRpc.Reflection;

namespace ReliabilityDsl.LanguageServer.Protocol;

/// <summary>
/// Passes on only the messages that the protocol's life cycle allows, and answers those that are malformed. StreamJsonRpc knows
/// nothing of the first, and would close the connection at the second.
/// </summary>
internal sealed class MessageGate(HeaderDelimitedMessageHandler frames, TextWriter log)
    : IJsonRpcMessageHandler, IJsonRpcMessageBufferManager
{
    // How long the answers that are still owed may hold up the end.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private readonly ConcurrentDictionary<RequestId, TaskCompletionSource> owed = [];
    private readonly ConcurrentDictionary<RequestId, bool> awaited = [];
    private bool isInitialized;

    public bool WasShutDown { get; private set; }

    public bool CanRead => true;

    public bool CanWrite => true;

    public IJsonRpcMessageFormatter Formatter => frames.Formatter;

    public async ValueTask<JsonRpcMessage?> ReadAsync(CancellationToken cancellationToken)
    {
        while (await NextAsync(cancellationToken) is { } message and not JsonRpcRequest { Method: "exit" })
        {
            if (await AdmitAsync(message, cancellationToken))
                return message;
            DeserializationComplete(message);
        }

        await Task.WhenAny(Task.WhenAll(owed.Values.Select(answer => answer.Task)), Task.Delay(Grace, cancellationToken));
        return null;
    }

    public async ValueTask WriteAsync(JsonRpcMessage jsonRpcMessage, CancellationToken cancellationToken)
    {
        if (jsonRpcMessage is JsonRpcRequest { IsResponseExpected: true } question)
            awaited[question.RequestId] = true;
        var answered = jsonRpcMessage is JsonRpcResult or JsonRpcError ? IdOf(jsonRpcMessage) : RequestId.NotSpecified;
        var debt = owed.GetValueOrDefault(answered);
        await frames.WriteAsync(jsonRpcMessage, cancellationToken);
        if (debt is null)
            return;
        owed.TryRemove(new(answered, debt));
        debt.TrySetResult();
    }

    /// <summary>Frees the bytes of a message. The next is not read until then.</summary>
    public void DeserializationComplete(JsonRpcMessage message) => ((IJsonRpcMessageBufferManager)frames).DeserializationComplete(message);

    private static RequestId IdOf(JsonRpcMessage message) => ((IJsonRpcMessageWithId)message).RequestId;

    // Null at the end of the input. After a broken header there is no telling where the next message starts, so that is the end too.
    private async ValueTask<JsonRpcMessage?> NextAsync(CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return await frames.ReadAsync(cancellation);
            }
            catch (Exception broken) when (broken is BadRpcHeaderException or IOException or NotSupportedException)
            {
                await log.WriteLineAsync($"reldsl lsp: {broken.Message}");
                return null;
            }
            catch (Exception malformed) when (malformed is not (OperationCanceledException or ObjectDisposedException))
            {
                var code = malformed is JsonException { LineNumber: not null }
                    ? JsonRpcErrorCode.ParseError
                    : JsonRpcErrorCode.InvalidRequest;
                await RefuseAsync(RequestId.Null, code, malformed.Message, cancellation);
            }
        }
    }

    private async ValueTask<bool> AdmitAsync(JsonRpcMessage message, CancellationToken cancellation)
    {
        if (message is not JsonRpcRequest request)
            return awaited.TryRemove(IdOf(message), out _);
        if (Objection(request) is var (code, reason))
        {
            if (request.IsResponseExpected)
                await RefuseAsync(request.RequestId, code, reason, cancellation);
            return false;
        }

        isInitialized = true;
        WasShutDown |= request.Method == "shutdown";
        if (request.IsResponseExpected)
            owed[request.RequestId] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        return true;
    }

    private (JsonRpcErrorCode, string)? Objection(JsonRpcRequest request) => request.Method switch
    {
        null or "" => (JsonRpcErrorCode.InvalidRequest, "The request names no method."),
        "initialize" => isInitialized ? (JsonRpcErrorCode.InvalidRequest, "The server is initialized already.") : null,
        _ when !isInitialized => ((JsonRpcErrorCode)Failures.NotInitialized, "The first request must be `initialize`."),
        not "$/cancelRequest" when WasShutDown => (JsonRpcErrorCode.InvalidRequest, "The server has been shut down."),
        _ => null,
    };

    private ValueTask RefuseAsync(RequestId id, JsonRpcErrorCode code, string reason, CancellationToken cancellation) =>
        frames.WriteAsync(new JsonRpcError { RequestId = id, Error = new() { Code = code, Message = reason } }, cancellation);
}
