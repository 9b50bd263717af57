using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>A unit of time that a title above the header names, as "Routings (all times in minutes)" and "单位：分钟" do.</summary>
internal sealed partial record TitleUnit(string Unit, Location At)
{
    public static TitleUnit? Above(Sheet sheet, Row header)
    {
        var found =
            from row in sheet.Rows.TakeWhile(row => row.Number < header.Number)
            let unit = Phrase().Match(Notation.Plain(string.Join(' ', row.Cells.Select(cell => cell.Text)))).Groups["unit"].Value
            where Notation.SecondsIn(unit) is not null
            select new TitleUnit(
                unit.ToLowerInvariant(),
                sheet.At(row.Number, Array.FindIndex(row.Cells, cell => !cell.IsEmpty))
            );
        return found.FirstOrDefault();
    }

    [GeneratedRegex(
        @"(\bin +|\bunits? ?: *|单位 ?:? *|\()(?<unit>(min(ute[sn]?|s)?|sec(onds|s)?|hours|hrs)\b|分钟|小时|秒)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Phrase();
}
