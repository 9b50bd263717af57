using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>What databases write where there is no date: the first or the last day that they know, or zeros.</summary>
internal static partial class NoDate
{
    public static bool IsIn(string text) =>
        text.ToUpperInvariant() is "-" or "–" or "N/A" or "NA" or "NULL" or "NONE" or "NAT" or "无"
        || IsFar(text)
        || Earliest().IsMatch(Notation.Plain(text));

    public static bool IsFar(string text) => Latest().IsMatch(Notation.Plain(text));

    /// <summary>The last day of 2999, 4712 or 9999, in any order. 2958465 is Excel's number for the last of them.</summary>
    [GeneratedRegex(
        @"^((2999|4712|9999)[-/.年](12|99)[-/.月](3[01]|99)日?|99991231|2958465"
            + @"|(31[-/. ](12|dec)|12[-/.]31)[-/. ](2999|4712|9999))([ T][0-9:.APMZ+ ]+)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Latest();

    /// <summary>The day 0 of Excel, SQL Server, .NET and Unix, and dates of zeros.</summary>
    [GeneratedRegex(
        @"^((0001|1753|1900|1970)[-/.]0?1[-/.]0?[01]|1899[-/.]12[-/.]3[01]|0?[01][-/.]0?[01][-/.](0001|1753|1900|1970)"
            + @"|0{2,4}[-/.]00[-/.]0{2,4}|0{8})([ T][0-9:.APMZ+ ]+)?$"
    )]
    private static partial Regex Earliest();
}
