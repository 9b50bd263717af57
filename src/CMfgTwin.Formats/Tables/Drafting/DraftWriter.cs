using System.Globalization;
using System.Text;

namespace CMfgTwin.Formats;

/// <summary>Writes a draft as a scenario file with a mapping. Each doubt is a comment that begins with CHECK.</summary>
/// <param name="draft">What was found.</param>
/// <param name="folder">That of the file, from which its paths lead.</param>
/// <param name="options">What the user has said of the export, which the mapping then holds for good.</param>
internal sealed class DraftWriter(ExportDraft draft, string folder, ReadOptions options)
{
    private const string Mark = "CHECK:";

    private readonly StringBuilder text = new();
    private int line;

    /// <summary>Each with its line.</summary>
    public List<(int Line, string Doubt)> Doubts { get; } = [];

    /// <param name="today">The day to plan from, where the export has dates but no settings.</param>
    public string Write(DateOnly today)
    {
        Comment(0, "Reads an export as it is. Look at each line with CHECK, and then run cmfgtwin check with this file's name.");
        Line(0, "version: 1", isNeeded: !Has(TableKind.Settings));
        WriteSettings(today);
        Line(0, "");
        Line(0, "tables:");
        if (draft.Orders is { } orders)
            WriteTable("orders", orders, []);
        WriteTable("routes", draft.Routes, draft.Joins);
        foreach (var sheets in draft.Further.GroupBy(each => each.Kind, each => each.Sheet))
            WriteFurther(sheets.Key, [.. sheets]);
        WriteShifts();
        foreach (var sheet in draft.Unused)
        {
            Doubt(
                0,
                $"{PathOf(sheet)} is not used. It has: {HeadingsOf(SheetDraft.Of(sheet, TableKind.Routes).Table, all: true)}."
            );
        }

        foreach (var cause in draft.Unreadable)
            Doubt(0, $"a table is not used, since it cannot be read. {cause}");
        return text.ToString();
    }

    /// <summary>As it stands in YAML, in quotes where it must be.</summary>
    private static string Quoted(string value) =>
        YamlWriter.InLine(new ListNode(default, [new ScalarNode(default, value)]))[1..^1] is var written
        && !written.Contains('\n')
            ? written
            : System.Text.Json.JsonSerializer.Serialize(value);

    private static string Listed(IEnumerable<string> values) => $"[{string.Join(", ", values.Select(Quoted))}]";

    private static string HeadingsOf(BoundTable table, bool all = false) =>
        string.Join(
            ", ",
            (all ? Enumerable.Range(0, table.Header.Cells.Length) : table.Unused).Select(column => table.Header[column].Text)
        );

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
            Line(0, $"start: {day}T06:00", "the moment to plan from. On another day, add --set start=DATE to the command.");
            Line(0, "conventions: { due_at_end_of_day: true } # An order is on time all through the day on which it is due.");
        }

        if (orders.Has("due"))
            Line(0, "objectives: [tardiness] # The least lateness in all.");
    }

    private void WriteTable(string name, SheetDraft sheet, List<DraftJoin> joins)
    {
        Line(1, $"{name}:");
        Line(2, $"file: {Quoted(PathOf(sheet.File))}");
        WriteKeys(sheet, joins);
    }

    private void WriteFurther(TableKind kind, List<SheetFile> sheets)
    {
        Line(1, $"{kind.Name}:");
        foreach (var file in sheets)
        {
            Line(2, $"- file: {Quoted(PathOf(file))}");
            if (kind == TableKind.Setups && SetupMatrix.In(file.Open(_ => null)) is not null)
            {
                Doubt(3, "a matrix. If its rows are what comes after a change, add: rows: to");
                Doubt(3, "its times count in hours, unless its corner names a unit. For minutes, add: units: { time: min }");
            }
            else if (kind != TableKind.Settings)
            {
                WriteKeys(SheetDraft.Of(file, kind), [], depth: 3);
            }
        }
    }

    private void WriteKeys(SheetDraft sheet, List<DraftJoin> joins, int depth = 2)
    {
        Line(depth, $"encoding: {Quoted(options.Encoding ?? "")}", isNeeded: options.Encoding is not null);
        Line(depth, $"decimal: {options.DecimalMark?.Name()}", isNeeded: options.DecimalMark is not null);
        Line(depth, $"dates: {options.DateOrder?.Name()}", isNeeded: options.DateOrder is not null);
        Line(depth, "join:", isNeeded: joins.Count > 0);
        foreach (var join in joins)
        {
            Line(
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
        Line(depth, "columns: # Our key: the export's heading.", isNeeded: columns.Count > 0);
        foreach (var (source, key) in columns.Where(column => column.Key.Name != "status"))
            Line(depth + 1, $"{key.Name}: {Quoted(source.Table.HeadingOf(key.Name))}", source.Doubts.GetValueOrDefault(key.Name));
        WriteMissing(sheet.Table.Kind, [.. columns.Select(column => column.Key.Name)], depth + 1);
        WriteUnits(columns, depth);
        WriteStatus(sheet.Table, depth);
        if (sheet.Table.Unused.Any())
            Comment(depth, $"Not read: {HeadingsOf(sheet.Table)}");
    }

    private void WriteMissing(TableKind kind, HashSet<string> keys, int depth)
    {
        var holdsSteps = kind.KeyNamed("sequence") is not null;
        var hasSpeeds = draft.Further.Exists(each =>
            each.Kind == TableKind.Services && SheetDraft.Of(each.Sheet, each.Kind).HasAny("speed")
        );
        if (kind.KeyNamed("due") is not null && !keys.Contains("quantity"))
            Doubt(depth, "no column was found for quantity, so each order is one piece.");
        if (kind.KeyNamed("due") is not null && kind != TableKind.Disruptions && !keys.Contains("due"))
            Doubt(depth, "no column was found for due, so no order has a date.");
        if (holdsSteps && !keys.Overlaps(["service", "needs"]))
            Doubt(depth, "no column was found for service, the machine of a step.");
        if (holdsSteps && !hasSpeeds && !keys.Overlaps(["time", "time_low", "rate", "lot_time", "needs"]))
            Doubt(depth, "no column was found for time, that of one piece, nor for rate.");
    }

    private void WriteUnits(List<(SheetDraft Sheet, Key Key)> columns, int depth)
    {
        var lines = new List<(string Line, string Doubt)>();
        foreach (var (source, key) in columns)
        {
            var column = source.Table.Columns[key.Name];
            var cells = source.Table.Rows.Filled(column.Index).ToList();
            var isBare =
                column is { Unit: "", UnitIndex: null }
                && cells.Exists(cell => !cell.Text.Any(mark => mark == ':' || char.IsLetter(mark)));
            var example = $"values such as {cells.FirstOrDefault().Text}";
            if (isBare && UnitColumns.IsTime(key) && !Has(TableKind.Settings))
            {
                lines.Add(
                    ($"{key.Name}: h", $"the heading names no unit for {example}. Or is it min, or s?{WholeOrPiece(source, key)}")
                );
            }
            else if (isBare && key.Shape.Kind == ValueKind.RateEstimate && !Has(TableKind.Settings))
            {
                lines.Add(
                    (
                        $"{key.Name}: pcs/h",
                        $"the heading names no unit for {example}. Or is it pcs/min? The quantity must count the same thing."
                    )
                );
            }
            else if (
                key.Name == "due"
                && cells.Count > 0
                && cells.TrueForAll(cell => cell.Text.EndsWith(" 00:00:00", StringComparison.Ordinal))
            )
            {
                lines.Add(("due: date", "all are at 00:00, so they count as whole days."));
            }
        }

        Line(depth, "units:", isNeeded: lines.Count > 0);
        foreach (var (unit, doubt) in lines)
            Line(depth + 1, unit, doubt);
    }

    private static string WholeOrPiece(SheetDraft sheet, Key key) =>
        key.Name == "time" && sheet.Table.Kind.KeyNamed("lot_time") is not null
            ? " If it is for the whole order, the key is lot_time."
            : "";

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
            Comment(depth, $"Rows that are closed or cancelled by their {table.HeadingOf("status")} are left out.");
        }
        else
        {
            Line(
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
            Doubt(0, $"{Cause} For shifts, take the # from the next line, and add to the services: values: {{ calendar: days }}");
        }
        else
        {
            Doubt(1, $"{Cause} For shifts, take the # and its space from the next two lines.");
            Comment(1, "services: { values: { calendar: days } }");
        }

        Comment(0, "calendars: [{ id: days, shifts: [{ days: mon-fri, from: \"06:00\", to: \"22:00\" }] }]");
    }

    private void Doubt(int depth, string doubt) => Line(depth, "", doubt);

    private void Comment(int depth, string comment) => Line(depth, "# " + OnOneLine(comment));

    /// <summary>A heading may hold a line break, which would end a comment.</summary>
    private static string OnOneLine(string comment) =>
        string.Concat(
            comment.Select(mark => char.IsControl(mark) || mark is '\u2028' or '\u2029' or '\ufffe' or '\uffff' ? ' ' : mark)
        );

    private void Line(int depth, string content, string? doubt = null, bool isNeeded = true)
    {
        if (!isNeeded)
            return;
        line++;
        var comment = doubt is null ? "" : $"# {Mark} {OnOneLine(doubt)}";
        text.Append($"{new string(' ', 2 * depth)}{$"{content} {comment}".Trim()}".TrimEnd()).Append('\n');
        if (doubt is not null)
            Doubts.Add((line, content.Length == 0 ? doubt : $"{content.TrimStart('-', ' ')}  ({doubt.TrimEnd('.')})"));
    }
}
