using System.Text;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Tests.Text;

internal sealed class Windows1252Tests
{
    [Test]
    public void EveryByteIsReadAsTheRuntimesCodePageReadsIt()
    {
        byte[] bytes = [.. Enumerable.Range(0, 256).Select(code => (byte)code)];
        var expected = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
        using var reader = TextDecoder.Opener(() => new MemoryStream(bytes))();
        Assert.That(new[] { TextDecoder.Decode(bytes), reader.ReadToEnd() }, Is.All.EqualTo(expected));
    }
}
