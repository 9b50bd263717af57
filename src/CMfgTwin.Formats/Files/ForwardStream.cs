namespace CMfgTwin.Formats;

/// <summary>A stream that can only be read on, and that takes its bytes from a function.</summary>
/// <param name="read">Fills a buffer as far as it can, and returns 0 at the end.</param>
/// <param name="owned">It is closed with this one.</param>
internal sealed class ForwardStream(Func<Span<byte>, int> read, Stream owned) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(Span<byte> buffer) => read(buffer);

    public override int Read(byte[] buffer, int offset, int count) => read(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            owned.Dispose();
        base.Dispose(disposing);
    }
}
