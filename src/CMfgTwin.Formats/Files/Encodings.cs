using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace CMfgTwin.Formats;

/// <summary>Tells a file's encoding where its bytes leave no real doubt.</summary>
internal static partial class Encodings
{
    private const int BlockSize = 1 << 20;

    private static readonly Encoding StrictUtf8 = new UTF8Encoding(false, throwOnInvalidBytes: true);

    /// <summary>A file that marks its encoding, or is valid UTF-8, is read as such whatever the option says.</summary>
    public static Encoding Of(Stream stream, string path, ReadOptions options)
    {
        var stated = options.Encoding is { } name ? Named(name) : null;
        var buffer = new byte[(int)Math.Min(BlockSize, stream.CanSeek ? stream.Length + 1 : BlockSize)];
        var filled = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        var start = buffer.AsSpan(0, filled);
        switch (start)
        {
            case [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..]:
                return Encoding.Unicode;
            case [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..]:
                return Encoding.BigEndianUnicode;
            case [0, 0, 0xFE, 0xFF, ..]:
                return StrictUtf8;
        }

        if (stated is UnicodeEncoding or UTF32Encoding)
            return stated;
        var isMarked = start is [0xEF, 0xBB, 0xBF, ..];
        for (var line = 1; filled > 0;)
        {
            var length = filled < buffer.Length ? filled : WholeCharacters(buffer);
            var block = buffer.AsSpan(0, length);
            if (Utf8.IsValid(block))
            {
                line += block.Count((byte)'\n');
                buffer.AsSpan(length..filled).CopyTo(buffer);
                filled -= length;
                filled += stream.ReadAtLeast(buffer.AsSpan(filled), buffer.Length - filled, throwOnEndOfStream: false);
                continue;
            }

            if (!isMarked && stated is not (null or UTF8Encoding))
                return stated;
            if (isMarked || stated is not null || Guess(block) is not { } guess)
                throw Undecided(path, line, block);
            options.Note($"{path} is read as {guess.WebName}. If its names look wrong, give --encoding.");
            return guess;
        }

        return StrictUtf8;
    }

    private static Encoding Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return int.TryParse(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name, out var page)
                ? Encoding.GetEncoding(page, EncoderFallback.ReplacementFallback, DecoderFallback.ExceptionFallback)
                : Encoding.GetEncoding(name, EncoderFallback.ReplacementFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                "--encoding",
                $"no encoding \"{name}\". Name one such as utf-8, windows-1252, windows-1251, gb18030 or shift_jis."
            );
        }
    }

    /// <summary>A full block ends at an ASCII character, so that none is cut in two.</summary>
    private static int WholeCharacters(ReadOnlySpan<byte> block) =>
        block.LastIndexOfAnyInRange((byte)0, (byte)' ') is >= 0 and var last ? last + 1 : block.Length;

    private static Encoding? Guess(ReadOnlySpan<byte> block)
    {
        var bytes = Encoding.Latin1.GetString(block);
        var high = bytes.Count(character => character >= 0x80);
        var common = CommonChinese().Matches(bytes).Sum(match => match.Length);

        // UTF-8 with a stray byte would pass for Chinese.
        if (4 * Encoding.UTF8.GetString(block).AsSpan().Count('\ufffd') < high)
            return null;
        if (common >= 4 && common >= 0.8 * high)
            return Named("gb18030");
        return SharedLatin().Matches(bytes).Sum(match => match.Length) == high ? Named("windows-1252") : null;
    }

    private static InputException Undecided(string path, int firstLine, ReadOnlySpan<byte> block)
    {
        Utf8.ToUtf16(block, new char[block.Length], out var offset, out _, replaceInvalidSequences: false);
        return new Location(
            path,
            firstLine + block[..offset].Count((byte)'\n'),
            offset - block[..offset].LastIndexOf((byte)'\n')
        ).Exception(
            block.Contains((byte)0)
                ? "this is not a text file."
                : "the text is not UTF-8 from here on, and does not show what else it is. Save it as UTF-8, or name its encoding, such as --encoding windows-1252 or --encoding gb18030."
        );
    }

    /// <summary>Whole runs of GB 2312's punctuation and its 3,755 common characters.</summary>
    [GeneratedRegex(@"(?<![\x80-\xFF])([\xA1\xA3\xB0-\xD7][\xA1-\xFE])+(?![\x80-\xFF])")]
    private static partial Regex CommonChinese();

    /// <summary>Signs, and letters within a Latin word, that the Western and the Central European code page agree on.</summary>
    [GeneratedRegex(
        @"(?<![\x80-\xFF])((?<=[A-Za-z])[ÁÂÄÇÉËÍÎÓÔÖÚÜßáâäçéëíîóôöúü]{1,2}|[ÁÂÄÇÉËÍÎÓÔÖÚÜßáâäçéëíîóôöúü]{1,2}(?=[A-Za-z])|[\x80\x85\x91-\x94\x96\x97\xA0§°±µ×])(?![\x80-\xFF])"
    )]
    private static partial Regex SharedLatin();
}
