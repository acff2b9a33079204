using System.Text.Json;
using System.Text.Json.Serialization;
using ReliabilityDsl.LanguageServer.Protocol;
using StreamJsonRpc;

namespace ReliabilityDsl.LanguageServer;

/// <summary>The Language Server Protocol 3.17 on a pair of streams. All that it knows of scripts is in the library's Editing.</summary>
internal static class Server
{
    /// <summary>Serves until the client exits or its input ends. Returns 0 if it asked for a shutdown first, and else 1.</summary>
    public static async Task<int> RunAsync(Stream input, Stream output, TextWriter log)
    {
        using var formatter = new SystemTextJsonFormatter { JsonSerializerOptions = JsonOptions() };
        await using var frames = new HeaderDelimitedMessageHandler(output, input, formatter);
        var gate = new MessageGate(frames, log);
        using var rpc = new Connection(gate);
        var client = new Client(rpc);
        using var workspace = new Workspace(client, TextWriter.Synchronized(log));
        object[] handlers =
        [
            new SessionMethods(client, workspace), new TypingMethods(client, workspace), new NavigationMethods(client, workspace),
            new SolvingMethods(client, workspace),
        ];
        foreach (var handler in handlers)
            rpc.AddLocalRpcTarget(handler);

        rpc.StartListening();
        await rpc.Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return gate.WasShutDown ? 0 : 1;
    }

    // A message that lacks a required member gets the error for invalid parameters.
    private static JsonSerializerOptions JsonOptions() => new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new LenientStrings() },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };
}
