using System.IO.Compression;

namespace CMfgTwin.Formats;

/// <summary>The bytes of a file or a pipe, which can be read more than once. If they are gzip, they come unpacked.</summary>
internal sealed class FileContent
{
    private readonly int mostMegabytes;
    private readonly byte[]? pipe;
    private readonly bool isPacked;

    /// <exception cref="InputException">It is missing, too large or, if packed, not whole.</exception>
    public FileContent(string path, int mostMegabytes)
    {
        (Path, this.mostMegabytes) = (path, mostMegabytes);
        using var stream = TextFile.Open(path, mostMegabytes);
        pipe = (stream as MemoryStream)?.ToArray();
        isPacked = stream.ReadByte() == 0x1F && stream.ReadByte() == 0x8B;
        if (isPacked)
            CheckPacking();
    }

    public string Path { get; }

    private static ReadOnlySpan<byte> EndMark => "\0the end of the file\0"u8;

    public Stream Open() => isPacked ? new GZipStream(OpenStored(), CompressionMode.Decompress) : OpenStored();

    private static MemoryStream PackedEndMark()
    {
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionMode.Compress, leaveOpen: true))
            packer.Write(EndMark);
        packed.Position = 0;
        return packed;
    }

    private Stream OpenStored() => pipe is null ? TextFile.Open(Path, mostMegabytes) : new MemoryStream(pipe);

    /// <summary>
    /// GZipStream checks the sum at a file's end, but stops without a word where that end is missing.
    /// So a packed mark is put behind the file. It only comes out if all before it was whole.
    /// </summary>
    private void CheckPacking()
    {
        using var stored = OpenStored();
        using var mark = PackedEndMark();
        using var marked = new JoinedStream(stored, mark);
        using var unpacked = new GZipStream(marked, CompressionMode.Decompress);
        try
        {
            if (EndsWithMark(unpacked))
                return;
        }
        catch (InvalidDataException)
        {
            // The mark itself is garbage to a file that stops halfway, so damage and a missing end look alike.
        }

        throw new Location(Path).Exception("the gzip file is cut short or damaged. Copy or pack it again.");
    }

    private bool EndsWithMark(Stream unpacked)
    {
        // The last bytes of each block are kept in front of the next.
        var kept = EndMark.Length;
        var buffer = new byte[kept + (1 << 16)];
        var room = ((long)mostMegabytes << 20) + kept;
        for (int count; (count = unpacked.Read(buffer.AsSpan(kept))) > 0; buffer.AsSpan(count, kept).CopyTo(buffer))
        {
            room -= count;
            if (room < 0)
                throw new Location(Path).Exception($"unpacked, the file is larger than {mostMegabytes} MB.");
        }

        return buffer.AsSpan().StartsWith(EndMark);
    }

    private sealed class JoinedStream(Stream first, Stream second) : ForwardStream(first)
    {
        public override int Read(byte[] buffer, int offset, int count) =>
            Source.Read(buffer, offset, count) is > 0 and var read ? read : second.Read(buffer, offset, count);
    }
}
