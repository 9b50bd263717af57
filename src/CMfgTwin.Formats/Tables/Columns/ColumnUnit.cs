using System.Globalization;
using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>The units that a heading, a row of units or a column of units may name. They come in lower case.</summary>
internal static partial class ColumnUnit
{
    private static readonly HashSet<string> PieceWords =
    [
        .. "pc pcs pce piece pieces part parts unit units ea each st stk stück 件 个 只 套 台 片".Split(' '),
    ];

    private static readonly HashSet<string> Measures = [.. "mm m km ft yd m2 m² m3 m³ l g kg lb t 米 公斤 千克 吨".Split(' ')];

    private static readonly Dictionary<string, string> Numerals = new() { ["百"] = "100", ["千"] = "1000", ["万"] = "10000" };

    /// <summary>The length of one such unit, and the pieces that a time in it is for: 60 and 100 for min/100 pcs.</summary>
    public static (double Seconds, double Pieces)? OfTime(string unit)
    {
        var (above, below) = Split(unit);
        var seconds = above switch
        {
            "mm:ss" or "m:ss" or "min:sec" => 60,
            "hh:mm" or "h:mm" or "hh:mm:ss" or "h:mm:ss" => 3600,
            _ => Notation.SecondsIn(above),
        };
        return seconds is { } length && PiecesIn(below ?? "1") is { } pieces ? (length, pieces) : null;
    }

    /// <summary>The time that a rate is for: 3600 for pcs/h, and 60 for m/min. Null for a price such as EUR/h.</summary>
    public static double? SecondsOfRate(string unit)
    {
        var (above, below) = Split(unit is "pph" or "uph" ? "pcs/h" : unit);
        var isAmount = above is "" or "1" || IsAmount(above);
        return isAmount && below is not null ? Notation.SecondsIn(below) : null;
    }

    public static bool IsPieces(string unit) => PieceWords.Contains(unit.TrimEnd('.'));

    public static bool IsLot(string word) => word is "lot" or "batch" or "order" or "job" or "批" or "单";

    /// <summary>The unit of time in h/lot. Null for any other unit.</summary>
    public static string? OfLot(string unit) =>
        Split(unit) is (var above, { } below) && IsLot(below) && OfTime(above) is not null ? above : null;

    /// <summary>Whether a count is in thousands or the like, as under kpcs or 万件.</summary>
    public static bool IsMultiple(string unit) => Multiple().IsMatch(unit);

    public static bool IsAmount(string unit) => IsPieces(unit) || Measures.Contains(unit);

    /// <summary>Whether a cell holds a unit of any kind.</summary>
    public static bool IsKnown(string unit) =>
        IsAmount(unit) || OfTime(unit) is not null || SecondsOfRate(unit) is not null || unit == "%" || Money().IsMatch(unit);

    /// <summary>The unit in a cell, such as MIN or [h].</summary>
    public static string In(Cell cell) => Notation.Plain(cell.Text).Trim('(', ')', '[', ']', ' ').ToLowerInvariant();

    /// <summary>What stands before and after the slash or the "per".</summary>
    public static (string Above, string? Below) Split(string unit)
    {
        var parts = unit.Replace("per ", "/", StringComparison.Ordinal).Split('/', 2, StringSplitOptions.TrimEntries);
        return (parts[0], parts.ElementAtOrDefault(1));
    }

    /// <summary>As in "100 pcs", "1,000" or "piece".</summary>
    private static double? PiecesIn(string text)
    {
        var match = CountAndWord().Match(Numerals.GetValueOrDefault(text.TrimEnd('件', '个'), text));
        var (count, word) = (match.Groups["count"].Value, match.Groups["word"].Value);
        if (!match.Success || text.Length == 0 || (word.Length > 0 && !IsPieces(word)))
            return null;
        return count.Length == 0 ? 1 : double.Parse(string.Concat(count.Where(char.IsAsciiDigit)), CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(@"^(?<count>[1-9][0-9]{0,6}([.,]000)?)? ?(?<word>\p{L}*)\.?$")]
    private static partial Regex CountAndWord();

    [GeneratedRegex(@"^(k|k ?pcs|k ?units|tsd\.?|mio\.?)$|thousand|million|hundred|dozen|[百千万](?![克米])")]
    private static partial Regex Multiple();

    [GeneratedRegex(@"^(\p{Sc}|eur|usd|gbp|chf|cny|rmb|元)(/\p{L}+)?$")]
    private static partial Regex Money();
}
