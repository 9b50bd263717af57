using System.Globalization;
using static CMfgTwin.Formats.DraftText;

namespace CMfgTwin.Formats;

/// <summary>Writes a draft as a scenario file with a mapping.</summary>
/// <param name="draft">What was found.</param>
/// <param name="folder">That of the file, from which its paths lead.</param>
/// <param name="options">What the user has said of the export, which the mapping then holds for good.</param>
internal sealed class DraftWriter(ExportDraft draft, string folder, ReadOptions options)
{
    private readonly DraftText text = new();

    /// <param name="today">The day to plan from, where the export has dates but no settings.</param>
    public DraftText Write(DateOnly today)
    {
        text.Comment(
            0,
            "Reads an export as it is. Look at each line with CHECK, and then run cmfgtwin check with this file's name."
        );
        text.Line(0, "version: 1", isNeeded: !Has(TableKind.Settings));
        WriteSettings(today);
        text.Line(0, "");
        text.Line(0, "tables:");
        if (draft.Orders is { } orders)
            WriteTable("orders", orders, []);
        WriteTable("routes", draft.Routes, draft.Joins);
        foreach (var sheets in draft.Further.GroupBy(each => each.Kind, each => each.Sheet))
            WriteFurther(sheets.Key, [.. sheets]);
        WriteShifts();
        foreach (var sheet in draft.Unused)
        {
            var headings = SheetDraft.Of(sheet, TableKind.Routes).Table.Header.Cells.Select(cell => cell.Text);
            text.Doubt(0, $"{PathOf(sheet)} is not used. It has: {string.Join(", ", headings)}.");
        }

        foreach (var cause in draft.Unreadable)
            text.Doubt(0, $"a table is not used, since it cannot be read. {cause}");
        return text;
    }

    private bool Has(TableKind kind) => draft.Further.Exists(each => each.Kind == kind);

    private string PathOf(SheetFile sheet)
    {
        var file = sheet.Address.EndsWith('#' + sheet.Name, StringComparison.Ordinal)
            ? sheet.Address[..^(sheet.Name.Length + 1)]
            : sheet.Address;
        return Path.GetRelativePath(folder, file).Replace(Path.DirectorySeparatorChar, '/') + sheet.Address[file.Length..];
    }

    private void WriteSettings(DateOnly today)
    {
        if (Has(TableKind.Settings))
            return;

        var orders = (draft.Orders ?? draft.Routes).Table;
        var tables = draft
            .Further.Select(each => SheetDraft.Of(each.Sheet, each.Kind).Table)
            .Append(orders)
            .Append(draft.Routes.Table);
        bool HasDates(BoundTable table) =>
            table.Keys.Any(key =>
                key.Shape.Kind is ValueKind.Instant or ValueKind.Date
                && table.Rows.Filled(table.Columns[key.Name].Index).Any(CellLooks.IsDate)
            );
        if (tables.Any(HasDates))
        {
            var day = today.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
            text.Line(0, $"start: {day}T06:00", "the moment to plan from. On another day, add --set start=DATE to the command.");
            text.Line(
                0,
                "conventions: { due_at_end_of_day: true } # An order is on time all through the day on which it is due."
            );
        }

        if (orders.Has("due"))
            text.Line(0, "objectives: [tardiness] # The least lateness in all.");
    }

    private void WriteTable(string name, SheetDraft sheet, List<DraftJoin> joins)
    {
        text.Line(1, $"{name}:");
        text.Line(2, $"file: {Quoted(PathOf(sheet.File))}");
        WriteKeys(sheet, joins);
    }

    private void WriteFurther(TableKind kind, List<SheetFile> sheets)
    {
        text.Line(1, $"{kind.Name}:");
        foreach (var file in sheets)
        {
            text.Line(2, $"- file: {Quoted(PathOf(file))}");
            if (kind == TableKind.Setups && SetupMatrix.In(file.Open(_ => null)) is not null)
            {
                text.Doubt(3, "a matrix. If its rows are what comes after a change, add: rows: to");
                text.Doubt(3, "its times count in hours, unless its corner names a unit. For minutes, add: units: { time: min }");
            }
            else if (kind != TableKind.Settings)
            {
                WriteKeys(SheetDraft.Of(file, kind), [], depth: 3);
            }
        }
    }

    private void WriteKeys(SheetDraft sheet, List<DraftJoin> joins, int depth = 2)
    {
        text.Line(depth, $"encoding: {Quoted(options.Encoding ?? "")}", isNeeded: options.Encoding is not null);
        text.Line(depth, $"decimal: {options.DecimalMark?.Name()}", isNeeded: options.DecimalMark is not null);
        text.Line(depth, $"dates: {options.DateOrder?.Name()}", isNeeded: options.DateOrder is not null);
        text.Line(depth, "join:", isNeeded: joins.Count > 0);
        foreach (var join in joins)
        {
            text.Line(
                depth + 1,
                $"- {{ file: {Quoted(PathOf(join.Sheet.File))}, on: {Listed(join.On)} }}",
                $"it gives the {Answer.Join(join.Keys)}."
            );
        }

        var joined = joins.SelectMany(
            join => join.Sheet.Table.Keys.Where(key => join.Keys.Contains(key.Name)),
            (join, key) => (join.Sheet, Key: key)
        );
        var columns = sheet
            .Table.Keys.OrderBy(key => sheet.Table.Columns[key.Name].Index)
            .Select(key => (Sheet: sheet, Key: key))
            .Concat(joined)
            .ToList();
        text.Line(depth, "columns: # Our key: the export's heading.", isNeeded: columns.Count > 0);
        foreach (var (source, key) in columns.Where(column => column.Key.Name != "status"))
        {
            text.Line(
                depth + 1,
                $"{key.Name}: {Quoted(source.Table.HeadingOf(key.Name))}",
                source.Doubts.GetValueOrDefault(key.Name)
            );
        }

        WriteMissing(sheet.Table.Kind, [.. columns.Select(column => column.Key.Name)], depth + 1);
        foreach (var warning in sheet.Warnings())
            text.Doubt(depth + 1, warning);
        WriteUnits(columns, depth);
        WriteStatus(sheet.Table, depth);
        if (sheet.Table.Unused.Any())
        {
            text.Comment(
                depth,
                $"Not read: {string.Join(", ", sheet.Table.Unused.Select(column => sheet.Table.Header[column].Text))}"
            );
        }
    }

    private void WriteMissing(TableKind kind, HashSet<string> keys, int depth)
    {
        var holdsSteps = kind.KeyNamed("sequence") is not null;
        var hasSpeeds = draft.Further.Exists(each =>
            each.Kind == TableKind.Services && SheetDraft.Of(each.Sheet, each.Kind).HasAny("speed")
        );
        if (kind.KeyNamed("due") is not null && !keys.Contains("quantity"))
            text.Doubt(depth, "no column was found for quantity, so each order is one piece.");
        if (kind.KeyNamed("due") is not null && kind != TableKind.Disruptions && !keys.Contains("due"))
            text.Doubt(depth, "no column was found for due, so no order has a date.");
        if (holdsSteps && !keys.Overlaps(["service", "needs"]))
            text.Doubt(depth, "no column was found for service, the machine of a step.");
        if (holdsSteps && !hasSpeeds && !keys.Overlaps(["time", "time_low", "rate", "lot_time", "needs"]))
            text.Doubt(depth, "no column was found for time, that of one piece, nor for rate.");
    }

    /// <summary>A table of settings names the unit of all.</summary>
    private void WriteUnits(List<(SheetDraft Sheet, Key Key)> columns, int depth)
    {
        var isFirst = true;
        foreach (var (source, key) in columns)
        {
            if (Has(TableKind.Settings) || DraftUnits.For(source.Table, key) is not var (unit, doubt))
                continue;
            text.Line(depth, "units:", isNeeded: isFirst);
            text.Line(depth + 1, $"{key.Name}: {unit}", doubt);
            isFirst = false;
        }
    }

    private void WriteStatus(BoundTable table, int depth)
    {
        if (!table.Has("status"))
            return;
        var statuses = table.Rows.Select(row => table.CellOf(row, "status").Text).Distinct().ToLookup(StatusWords.Of);
        var over = statuses[RowStatus.Closed].Concat(statuses[RowStatus.Void]).ToList();
        var open = statuses.SelectMany(status => status).Except(over).ToList();
        var leftOut = over.Count == 0 ? "" : $" Left out: {string.Join(", ", over)}.";
        if (!statuses.Contains(RowStatus.Unknown))
        {
            text.Comment(depth, $"Rows that are closed or cancelled by their {table.HeadingOf("status")} are left out.");
        }
        else
        {
            text.Line(
                depth,
                $"where: {{ {Quoted(table.HeadingOf("status"))}: {Listed(open)} }}",
                $"keep only the statuses to plan.{leftOut}"
            );
        }
    }

    private void WriteShifts()
    {
        if (Has(TableKind.Calendars))
            return;
        const string Cause = "no shifts were found, so the machines work round the clock.";
        if (Has(TableKind.Services))
        {
            text.Doubt(
                0,
                $"{Cause} For shifts, take the # from the next line, and add to the services: values: {{ calendar: days }}"
            );
        }
        else
        {
            text.Doubt(1, $"{Cause} For shifts, take the # and its space from the next two lines.");
            text.Comment(1, "services: { values: { calendar: days } }");
        }

        text.Comment(0, "calendars: [{ id: days, shifts: [{ days: mon-fri, from: \"06:00\", to: \"22:00\" }] }]");
    }
}
