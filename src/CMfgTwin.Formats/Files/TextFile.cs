using System.Text;

namespace CMfgTwin.Formats;

/// <summary>The one place where input files are opened and decoded.</summary>
internal static class TextFile
{
    /// <summary>In megabytes: what people write, and what the program has written.</summary>
    public const int LargestInput = 32;
    public const int LargestResult = 256;

    /// <summary>All line ends come back as \n.</summary>
    public static string Read(string path, ReadOptions? options = null)
    {
        using var stream = Open(path, options is null ? LargestResult : LargestInput);
        var encoding = Encodings.Of(stream, path, options ?? new ReadOptions());
        stream.Position = 0;
        using var reader = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true);
        try
        {
            var text = reader
                .ReadToEnd()
                .Replace("\r\n", "\n", StringComparison.Ordinal)
                .Replace('\r', '\n')
                .TrimEnd('\u001a', '\0');
            if (text.IndexOf('\0', StringComparison.Ordinal) is not (>= 0 and var zero))
                return text;
            throw new Location(
                path,
                text.AsSpan(0, zero).Count('\n') + 1,
                zero - text.AsSpan(0, zero).LastIndexOf('\n')
            ).Exception("this is not a text file.");
        }
        catch (DecoderFallbackException)
        {
            throw Undecodable(new Location(path), reader.CurrentEncoding);
        }
    }

    public static InputException Undecodable(Location at, Encoding encoding) =>
        at.Exception($"the text is not {encoding.WebName} throughout. Name its encoding with --encoding.");

    /// <summary>The stream can seek, even if the file is a pipe.</summary>
    public static Stream Open(string path, int mostMegabytes)
    {
        var file = new Location(path);
        try
        {
            if (Directory.Exists(path))
                throw file.Exception("this is a folder. Name a file in it.");
            var stream = Seekable(
                new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite),
                Math.Min(mostMegabytes, LargestResult)
            );
            if (stream.Length <= (long)mostMegabytes << 20)
                return stream;
            stream.Dispose();
            throw file.Exception($"the file is larger than {mostMegabytes} MB.");
        }
        catch (FileNotFoundException)
        {
            var folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
            var nearest = Suggestion.Nearest(
                Path.GetFileName(path),
                Directory.EnumerateFiles(folder).Select(Path.GetFileName).OfType<string>()
            );
            throw file.Exception("there is no such file." + (nearest is null ? "" : $" Did you mean \"{nearest}\"?"));
        }
        catch (Exception exception) when (exception is DirectoryNotFoundException or ArgumentException)
        {
            throw file.Exception("there is no such file.");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw file.Exception($"the file cannot be read. {exception.Message}");
        }
    }

    /// <summary>A device may claim to be empty, and never end.</summary>
    private static Stream Seekable(FileStream stream, int mostMegabytes)
    {
        if (stream is { CanSeek: true, Length: > 0 })
            return stream;
        using (stream)
        {
            var (copy, buffer) = (new MemoryStream(), new byte[1 << 16]);
            for (int read; (read = stream.Read(buffer)) > 0; copy.Write(buffer, 0, read))
            {
                if (copy.Length + read > (long)mostMegabytes << 20)
                    throw new IOException($"It is larger than {mostMegabytes} MB.");
            }

            copy.Position = 0;
            return copy;
        }
    }
}
