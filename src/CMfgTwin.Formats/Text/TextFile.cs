using System.Text;
using System.Text.Unicode;

namespace CMfgTwin.Formats;

/// <summary>The one place where input files are opened and decoded.</summary>
internal static class TextFile
{
    private const long LargestFile = 256L << 20;

    /// <summary>Reads UTF-8, UTF-16 or UTF-32. All line ends come back as \n.</summary>
    public static string Read(string path)
    {
        var bytes = ReadBytes(path);
        using var reader = new StreamReader(new MemoryStream(bytes), UnmarkedEncoding(bytes), detectEncodingFromByteOrderMarks: true);
        var text = reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n').TrimEnd('\u001a', '\0');
        if (text.IndexOf('\0', StringComparison.Ordinal) is >= 0 and var zero) throw ErrorAt(path, text, zero, "this is not a text file.");
        if (reader.CurrentEncoding is UTF8Encoding && !Utf8.IsValid(bytes))
            throw ErrorAt(path, text, text.IndexOf('\ufffd', StringComparison.Ordinal), "the text is not UTF-8 from here on. Save the file as UTF-8.");
        return text;
    }

    private static InputException ErrorAt(string path, string text, int offset, string message)
    {
        var before = text.AsSpan(0, Math.Max(0, offset));
        return new Location(path, before.Count('\n') + 1, before.Length - before.LastIndexOf('\n')).Exception(message);
    }

    /// <summary>Without a byte-order mark, UTF-16 shows by the zero half of its first character.</summary>
    private static Encoding UnmarkedEncoding(byte[] bytes) => bytes switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Encoding.UTF8,
    };

    private static byte[] ReadBytes(string path)
    {
        var file = new Location(path);
        try
        {
            if (Directory.Exists(path)) throw file.Exception("this is a folder. Name a file in it.");
            using var stream = File.OpenRead(path);
            using var bytes = new MemoryStream();
            var buffer = new byte[1 << 16];
            for (int read; (read = stream.Read(buffer)) > 0; bytes.Write(buffer, 0, read))
                if (bytes.Length > LargestFile || (stream.CanSeek && stream.Length > LargestFile)) throw file.Exception($"the file is larger than {LargestFile >> 20} MB.");
            return bytes.ToArray();
        }
        catch (FileNotFoundException)
        {
            var folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
            var nearest = Suggestion.Nearest(Path.GetFileName(path), Directory.EnumerateFiles(folder).Select(Path.GetFileName).OfType<string>());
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
}
