using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>Columns that give each row's unit of time, such as "Unit" or "Setup UoM".</summary>
internal static partial class UnitColumns
{
    public static bool IsTime(Key key) => key.Shape.Kind is ValueKind.Duration or ValueKind.TimeEstimate;

    /// <summary>Gives the table's columns of times their columns of units. A unit in a heading prevails.</summary>
    public static void Attach(BoundTable table, Vocabulary vocabulary)
    {
        var stated = (table.Mapping?.UnitColumns ?? []).Select(column => (Index: column.Value, Subject: column.Key)).ToList();
        var guessed =
            from index in table.Unused.Except(stated.Select(column => column.Index))
            let subject = SubjectOf(table.Header[index].Text)
            where subject is null ? HoldsOnlyTimeUnits(table, index) : HoldsTimeUnits(table, index)
            select (Index: index, Subject: subject ?? "");

        // What a mapping says comes last, and so prevails.
        List<(int Index, string Subject)> found = [.. guessed, .. stated];
        var times = table.Keys.Where(key => IsTime(key) && table.Columns[key.Name].Unit.Length == 0).ToList();
        foreach (var (index, subject) in found)
        {
            var usual = vocabulary.KeysFor(new HeadingWords([subject], "h")).Select(match => match.Key).FirstOrDefault();
            var named = (table.Kind.KeyNamed(subject) ?? usual)?.Name;
            var before = times.Where(key => table.Columns[key.Name].Index < index);
            var nearest = before.MaxBy(key => table.Columns[key.Name].Index)?.Name;

            // A lone "Unit" or "Time unit" holds for all times. Of several, each follows its own column.
            var isGeneral = subject == "" || (stated.Count == 0 && subject is "time" or "时间");
            var isUnnamed = subject.Length == 0 || found.Count(other => other.Subject == subject) > 1;
            var served = isUnnamed ? nearest : named ?? nearest;
            foreach (var key in times.Where(key => (isGeneral && found.Count == 1) || IsOrEndOf(key, served)))
                table.Columns[key.Name] = table.Columns[key.Name] with { UnitIndex = index };
        }
    }

    public static bool IsOrEndOf(Key key, string? name) =>
        key.Name == name || key.Name == name + "_low" || key.Name == name + "_high";

    /// <summary>What stands before the word for unit, as "setup" does. Null for a heading without that word.</summary>
    public static string? SubjectOf(string heading) =>
        UnitWord().Match(HeadingWords.Of(heading).Joined) is { Success: true } match ? match.Groups["subject"].Value : null;

    [GeneratedRegex("^(?<subject>.*?)(unitofmeas.*|units?|uom|einheit|单位)(code)?$")]
    private static partial Regex UnitWord();

    /// <summary>For a column under any heading. Single letters may be sizes or shifts, and STD is mostly "standard".</summary>
    private static bool HoldsOnlyTimeUnits(BoundTable table, int column)
    {
        var units = table.Rows.Filled(column).Select(ColumnUnit.In);
        return units.All(unit => ColumnUnit.OfTime(unit) is not null)
            && units.Any(unit => unit is "min" or "minutes" or "sec" or "seconds" or "hours" or "hr" or "分钟" or "小时" or "秒");
    }

    /// <summary>An M alone is as likely to be metres.</summary>
    private static bool HoldsTimeUnits(BoundTable table, int column) =>
        table
            .Rows.Filled(column)
            .Select(ColumnUnit.In)
            .Distinct()
            .Any(unit => unit != "m" && (ColumnUnit.OfTime(unit) is not null || ColumnUnit.SecondsOfRate(unit) is not null));
}
