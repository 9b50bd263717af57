namespace CMfgTwin.Formats;

/// <summary>Columns that give each row's unit of time, such as "Unit" or "Setup UoM".</summary>
internal static class UnitColumns
{
    private static readonly string[] Endings = ["unitofmeasure", "units", "unit", "uom", "einheit", "单位"];

    public static bool IsTime(Key key) => key.Shape.Kind is ValueKind.Duration or ValueKind.TimeEstimate;

    /// <summary>Gives the table's columns of times their columns of units. A unit in a heading prevails.</summary>
    public static void Attach(BoundTable table, Vocabulary vocabulary)
    {
        var stated = (table.Mapping?.UnitColumns ?? []).Select(column => (Index: column.Value, Subject: column.Key)).ToList();
        var guessed =
            from index in table.Unused
            let subject = SubjectOf(table.Header[index].Text)
            where subject is not null && HoldsTimeUnits(table, index)
            select (Index: index, Subject: subject);
        var found = stated.Count > 0 ? stated : [.. guessed];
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
    public static string? SubjectOf(string heading)
    {
        var name = HeadingWords.Of(heading).Joined;
        return Array.Find(Endings, ending => name.EndsWith(ending, StringComparison.Ordinal)) is { } found
            ? name[..^found.Length]
            : null;
    }

    /// <summary>An M alone is as likely to be metres.</summary>
    private static bool HoldsTimeUnits(BoundTable table, int column) =>
        table
            .Rows.Filled(column)
            .Select(ColumnUnit.In)
            .Distinct()
            .Any(unit => unit != "m" && (ColumnUnit.OfTime(unit) is not null || ColumnUnit.SecondsOfRate(unit) is not null));
}
