namespace CMfgTwin.Formats;

/// <summary>A file that appears under its name only when it is whole. Disposed before that, it leaves nothing.</summary>
internal sealed class AtomicFile(string path) : IDisposable
{
    public const string Suffix = ".partial";

    public FileStream Stream { get; } = new(path + Suffix, FileMode.Create, FileAccess.Write, FileShare.Read, 1 << 16);

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new AtomicFile(path);
        write(file.Stream);
        file.Commit();
    }

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            write(writer);
        });

    public void Commit()
    {
        Stream.Flush(flushToDisk: true);
        Stream.Dispose();
        File.Move(path + Suffix, path, overwrite: true);
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        finally
        {
            File.Delete(path + Suffix);
        }
    }
}
