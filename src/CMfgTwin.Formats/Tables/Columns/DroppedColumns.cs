using System.Text.RegularExpressions;
using Fastenshtein;

namespace CMfgTwin.Formats;

/// <summary>Tells of the columns that no key has taken. One that looks as if it mattered gets a warning of its own.</summary>
internal sealed partial class DroppedColumns(TableReader reader, BoundTable table)
{
    /// <param name="Thing">What the column looks like.</param>
    /// <param name="Key">The key that it would be, if the table has that.</param>
    /// <param name="Otherwise">What follows where no column is that key.</param>
    private sealed record Look(string Thing, string Key, string Otherwise);

    private static readonly Look Quantity = new("a quantity", "quantity", "Each order counts as one piece");
    private static readonly Look Date = new("a date", "due", "No order has a due date");
    private static readonly Look Time = new("a time", "fixed_time", "The steps take no time for it");
    private static readonly Look FirstTime = new("a time", "time", "The steps take no time for it");
    private static readonly Look Basis = new("what the times are for", "", "");
    private static readonly Look Progress = new("what is done", "done", "All pieces count as still to make");
    private static readonly Look Sequence = new("a sequence", "sequence", "The steps follow in the order of their rows");
    private static readonly Look Unit = new("a unit", "", "");
    private static readonly Look Status = new("a status", "status", "All rows count as open");
    private static readonly Look Priority = new("a priority", "weight", "All orders count alike");
    private static readonly Look Helper = new("a person or a tool", "with", "The steps need their machines alone");
    private static readonly Look Machine = new("a machine", "service", "");
    private static readonly Look Speed = new("a speed or a capacity", "", "");
    private static readonly Look Version = new("a version of a route", "", "");

    public void Tell()
    {
        var unused = table.Unused.Where(column => table.Mapping?.Quiet.Contains(column) != true).ToList();
        if (table.Mapping is null)
            RejectNearMisses(unused);
        var byLook = unused.ToLookup(LookOf);
        foreach (var alike in byLook)
        {
            if (alike.Key is { } look && !IsDecided(look))
                Warn(look, [.. alike]);
        }

        // A mapping is read every day, and check lists what it passes over.
        if (byLook[null].Any() && table.Mapping is null)
            Note([.. byLook[null]]);
    }

    /// <summary>Whoever has named the column of a quantity has seen the others. A second time may still be a set-up.</summary>
    private bool IsDecided(Look look) => look != Time && table.IsStated(look.Key);

    private Look? LookOf(int column)
    {
        var (heading, cells) = (HeadingWords.Of(table.Header[column].Text), table.Rows.Filled(column));
        if (!cells.Any() || SharedNames.ReasonAgainst(table, column) is not null)
            return null;

        var words = string.Join(' ', heading.Words);
        if (cells.AreMostly(CellLooks.IsDate) || (DateWords().IsMatch(words) && cells.AreMostly(CellLooks.IsFigure)))
            return Date;
        if (UnitColumns.SubjectOf(table.Header[column].Text) is not null && !cells.AreMostly(CellLooks.IsNumber))
            return cells.All(cell => ColumnUnit.IsPieces(ColumnUnit.In(cell))) ? null : Unit;
        return LookOfWords(words, cells) ?? (cells.AreMostly(CellLooks.IsNumber) ? LookOfFigures(words, heading.Unit) : null);
    }

    private Look? LookOfWords(string words, IEnumerable<Cell> cells)
    {
        var holdsSteps = table.Kind.KeyNamed("sequence") is not null;
        var holdsNames = !cells.AreMostly(CellLooks.IsNumber);
        if (!holdsNames && DoneWords().IsMatch(words))
            return Progress;
        if (holdsSteps && BasisWords().IsMatch(words))
            return Basis;
        if (StatusWords().IsMatch(words))
            return Status;
        if (PriorityWords().IsMatch(words))
            return Priority;
        if (holdsSteps && SequenceWords().IsMatch(words))
            return Sequence;
        if (holdsSteps && VersionWords().IsMatch(words) && cells.Distinct().Skip(1).Any())
            return Version;
        if (holdsSteps && holdsNames && HelperWords().IsMatch(words))
            return Helper;
        return holdsSteps && OtherMachineWords().IsMatch(words) ? Machine : null;
    }

    private Look? LookOfFigures(string words, string unit)
    {
        if (SpeedWords().IsMatch(words) || ColumnUnit.SecondsOfRate(unit) is not null)
            return Speed;
        if (TimeWords().IsMatch(words) || (unit != "m" && ColumnUnit.OfTime(unit) is not null))
            return table.Has("time") || table.Has("rate") || table.Has("lot_time") ? Time : FirstTime;

        // Without a column that names the steps, any number may be theirs.
        if (table.Kind.KeyNamed("sequence") is not null && !table.Has("step") && !table.Has("sequence"))
            return Sequence;

        // Without a column of quantities, any number may be it.
        var lacksQuantity = table.Kind.KeyNamed("quantity") is not null && !table.Has("quantity");
        return QuantityWords().IsMatch(words) || ColumnUnit.IsPieces(unit) || lacksQuantity ? Quantity : null;
    }

    private void Warn(Look look, List<int> columns)
    {
        var headings = Answer.Join(columns.Select(column => $"\"{table.Header[column].Text}\""), most: columns.Count);
        var what = columns.Count == 1 ? $"looks like {look.Thing}, but is" : $"each look like {look.Thing}, but are";
        var silence = table.Mapping is null ? "" : " If that is right, list it under ignore.";
        reader.Warn([table.At(table.Header, columns[0])], $"{headings} {what} not read. {ConsequenceOf(look)}{silence}");
    }

    private string ConsequenceOf(Look look)
    {
        if (look == Unit)
            return "Quantities count as they stand, and times are in the unit of their heading, or else of the scenario.";
        if (look == Basis)
            return "Each time counts for what its heading says, or else for one piece. Use per or lot_time for others.";
        if (look == Progress && table.Kind.KeyNamed("done") is null)
            return "All pieces count as still to make. What is done goes into the tables finished and running.";
        if (look == Version)
            return "The rows of all versions make one route. Keep those of one.";
        if (look == Speed && table.Kind.Name == "services" && !table.Has("capacity"))
            return "Each row counts as one machine, with the times of the routes. For its working hours, give it a calendar.";
        if (table.Kind.KeyNamed(look.Key) is not { } key)
            return "The plan takes no account of it.";
        var fix = table.Mapping is null ? $"name the column {key.Heading}" : $"name it as {key.Name} under columns";
        return table.Has(key.Name)
            ? $"The {key.Name} is taken from \"{table.HeadingOf(key.Name)}\" alone."
            : $"{look.Otherwise}. To use it, {fix}.".TrimStart('.', ' ');
    }

    /// <summary>A heading that is nearly that of a missing column is a slip.</summary>
    private void RejectNearMisses(List<int> unused)
    {
        var missing = table
            .Kind.AllColumns.Where(key => key.NewHeading is null && key.Name.Length > 4 && !table.Has(key.Name))
            .Select(key => key.Name)
            .ToList();
        foreach (var column in unused)
        {
            var (text, name) = (table.Header[column].Text, Heading.Of(table.Header[column].Text).Name);
            var mostSlips = name.Length < 8 ? 1 : 2;
            if (missing.Find(key => key != name && Levenshtein.Distance(name, key) <= mostSlips) is { } meant)
            {
                const string Fix = "If not, give it a name that is less alike.";
                reader.Reject(table.At(table.Header, column), $"no column \"{text}\". Did you mean \"{meant}\"? {Fix}");
            }
        }
    }

    private void Note(List<int> columns)
    {
        var kind = table.Kind;
        var free = kind.Columns.Where(key => key.Shape.FitsCell && !table.Has(key.Name)).Select(key => key.Heading).ToList();
        var hint = free.Count > 0 ? $" The table can also have {string.Join(", ", free)}." : "";
        var names = columns.ConvertAll(column => Heading.Of(table.Header[column].Text).Name);
        foreach (var key in kind.Columns.Where(key => key.ReadAs is null && key.Heading != key.Name && names.Contains(key.Name)))
            hint += $" For the key {key.Name} to count, name its column {key.Heading}.";
        foreach (var (column, name) in columns.Zip(names))
        {
            if (SharedNames.ReasonAgainst(table, column) is { } reason)
                hint += $" {table.Header[column].Text} does not count as the key {name}, since {reason}.";
        }

        if (columns.Exists(column => RateColumns.Has(kind.ColumnOf(table.Header[column].Text))))
            hint += " For a rate to count as pieces per time unit, leave the time of its row empty.";
        var headings = string.Join(", ", columns.Select(column => table.Header[column].Text));
        reader.Note($"{table.Sheet.Source}: these columns are not used: {headings}.{hint}");
    }

    [GeneratedRegex(@"date\b|\b(due|deadline|start|finish|end|until|since|week)\b|termin\b|datum|日期|交期")]
    private static partial Regex DateWords();

    [GeneratedRegex(
        @"status\b|\b(state|closed|completed?|finished|done|cancell?ed|active|hold|blocked|void|deleted|deletion( flag)?)$"
            + "|状态|是否|作废|删除|关闭"
    )]
    private static partial Regex StatusWords();

    [GeneratedRegex(
        @"\b(qty|quantity|pcs|pieces|percent)\b.*\b(completed?|done|finished|produced)"
            + @"|\b(completed|done|finished|produced) (qty|quantity|pcs|pieces)|(完成|完工|报工)数"
    )]
    private static partial Regex DoneWords();

    [GeneratedRegex(@"^(per|cav|cavities)$|\b(basis|base (qty|quantity)|std format|per cycle)\b|计时方式|基数|基本|穴")]
    private static partial Regex BasisWords();

    [GeneratedRegex(@"\b(priority|prio|urgent|urgency|rush)\b|优先|紧急")]
    private static partial Regex PriorityWords();

    [GeneratedRegex(@"seq\b|\b(sequence|position|predecessors?|successors?|precedence|previous|next)\b|顺序|序号|紧前|前置")]
    private static partial Regex SequenceWords();

    [GeneratedRegex(@"\b(version|variant|revision|alternative|route|routing)( no| id)?$|版本")]
    private static partial Regex VersionWords();

    [GeneratedRegex(@"\b(operators?|workers?|labou?r|crew|tool(s|ing)?|fixture|mou?ld|die)\b|人员|操作工|模具|工装|夹具")]
    private static partial Regex HelperWords();

    [GeneratedRegex(@"\b(alt|alternate|alternative|backup|second) (machine|resource|work cent)|machine 2$|备选|替代")]
    private static partial Regex OtherMachineWords();

    [GeneratedRegex(@"speed\b|\b(capacity|efficiency|oee|throughput|scrap)\b|速度|产能|效率|损耗")]
    private static partial Regex SpeedWords();

    [GeneratedRegex(
        @"time\b|zeit\b|\b(duration|hours|minutes|set ?up|changeover|cycle|run|prep|make ready|teardown|smv|sam|std)\b"
            + "|^(s per u|c per o)$|时间|工时|时长|调机|换[模型]|准备"
    )]
    private static partial Regex TimeWords();

    [GeneratedRegex(@"(qty|quantity|menge)\b|\b(pcs|pieces|amount|count|(lot|batch) size)\b|量$|件数")]
    private static partial Regex QuantityWords();
}
