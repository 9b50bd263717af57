namespace CMfgTwin.Formats;

internal enum LogRole
{
    Order,
    Step,
    Service,
    Start,
    End,

    /// <summary>The size of the order.</summary>
    Quantity,

    /// <summary>What was made in the row.</summary>
    Pieces,
    Product,

    /// <summary>Marks set-ups and breakdowns.</summary>
    Type,

    /// <summary>The one instant of a row that is an event.</summary>
    Timestamp,

    /// <summary>Whether an event starts or ends its step.</summary>
    Lifecycle,

    /// <summary>Tells apart the events of two runs of a step at once.</summary>
    Instance,

    /// <summary>The day of times that have none.</summary>
    Day,

    /// <summary>The day of the end, where it has a column of its own.</summary>
    EndDay,
}

/// <summary>Finds the columns of a production log, by the names that the user gives or by their usual headings.</summary>
internal sealed class LogColumns
{
    /// <summary>So many rows show whether a column holds times of day.</summary>
    private const int RowsSampled = 20;

    private const int MostListed = 40;

    private const string NoLifecycle =
        "with one time in a row, work cannot be told from waiting. Name the columns of start and end, "
        + "unless there is one that says whether a row is a start or an end";

    private static readonly HeadingRanks Usual = new("log");

    private readonly Sheet sheet;
    private readonly IReadOnlyDictionary<LogRole, string> named;
    private readonly List<Row> sample;
    private readonly int[] columns = [.. Enum.GetValues<LogRole>().Select(_ => -1)];
    private readonly List<InputError> errors = [];

    /// <exception cref="InputException">Lists the columns that are missing or in doubt.</exception>
    public LogColumns(Sheet sheet, Row header, IReadOnlyDictionary<LogRole, string> named)
    {
        (this.sheet, Header, this.named) = (sheet, header, named);
        sample = [.. sheet.Below(header).Take(RowsSampled)];
        foreach (var role in new[] { LogRole.Order, LogRole.Step, LogRole.Service })
            Take(role, Best(role));
        FindTimes();
        foreach (var role in new[] { LogRole.Pieces, LogRole.Quantity, LogRole.Product, LogRole.Type })
            Take(role, Best(role));
        FindEvents();
        foreach (var role in Enum.GetValues<LogRole>().Where(role => !Has(role) && IsNeeded(role)))
        {
            var headings = string.Join(", ", header.Cells.Take(MostListed).Select(cell => cell.Text));
            var cause = role == LogRole.Lifecycle && !named.ContainsKey(role) ? NoLifecycle : "no column was found";
            errors.Add(sheet.At(header.Number).Error(role.Name(), $"{cause}. {FixFor(role)}, out of: {headings}."));
        }

        if (errors.Count > 0)
            throw new InputException(errors);
    }

    public Row Header { get; }

    /// <summary>Whether rows are events, each with one instant, that must be paired.</summary>
    public bool AreEvents => Has(LogRole.Timestamp);

    public IEnumerable<(LogRole Role, string Heading)> Found =>
        Enum.GetValues<LogRole>().Where(Has).Select(role => (role, Header[this[role]].Text));

    /// <summary>-1 for a column that is not there.</summary>
    public int this[LogRole role] => columns[(int)role];

    /// <summary>A name for each heading that has a role, by which the header is told from the titles above it.</summary>
    public static Func<string, string?> Recogniser(IReadOnlyDictionary<LogRole, string> named) =>
        heading =>
            named.Where(entry => IsCalled(heading, entry.Value)).Select(entry => entry.Key.Name()).FirstOrDefault()
            ?? Usual.KeyOf(heading);

    public static bool IsCalled(string heading, string name) =>
        name.Length > 0 && (Heading.Of(heading) == Heading.Of(name) || heading == "case:" + name);

    public bool Has(LogRole role) => this[role] >= 0;

    private static string FixFor(LogRole role) => $"Name it with --column {role.Name()}=NAME";

    /// <summary>"Start date" beside "Start time" are one instant. So are "Date" and "Start".</summary>
    private void FindTimes()
    {
        foreach (var (role, dayRole) in new[] { (LogRole.Start, LogRole.Day), (LogRole.End, LogRole.EndDay) })
        {
            var times = Best(role, HoldsTimesOfDay);
            var others = Best(role, column => !HoldsTimesOfDay(column));
            var isSplit = times.Count > 0 && !others.Exists(HoldsDatesWithTimes);
            Take(role, isSplit ? times : others);
            if (isSplit)
                Take(dayRole, others.Count > 0 && !named.ContainsKey(dayRole) ? others : Best(dayRole));
        }
    }

    private void FindEvents()
    {
        var hasBothTimes = Has(LogRole.Start) && Has(LogRole.End);
        var lifecycles = Best(LogRole.Lifecycle);
        if (hasBothTimes && lifecycles.Count == 0 && !named.ContainsKey(LogRole.Timestamp))
            return;

        var times = Best(LogRole.Timestamp, HoldsTimesOfDay);
        var instants = times.Count > 0 ? times : Best(LogRole.Timestamp);
        if (times.Count > 0)
            Take(LogRole.Day, Best(LogRole.Day));
        else if (instants.Count == 0 && !hasBothTimes)
            instants = Best(LogRole.Day, HoldsDatesWithTimes);

        // A row with a start and a timestamp ends at that, unless it says that it is another event.
        if (Has(LogRole.Start) && !Has(LogRole.End) && lifecycles.Count == 0)
        {
            Take(LogRole.End, instants);
            return;
        }

        Take(LogRole.Timestamp, instants);
        if (!AreEvents)
            return;
        Take(LogRole.Instance, Best(LogRole.Instance));
        Take(LogRole.Lifecycle, lifecycles);
        if (lifecycles.Count == 0 && !named.ContainsKey(LogRole.Type))
            (columns[(int)LogRole.Lifecycle], columns[(int)LogRole.Type]) = (this[LogRole.Type], -1);
    }

    private bool IsNeeded(LogRole role)
    {
        if (named.GetValueOrDefault(role) is { Length: > 0 })
            return true;
        return role switch
        {
            LogRole.Order or LogRole.Step => true,
            LogRole.Service => !named.ContainsKey(role),
            LogRole.Start or LogRole.End => !AreEvents,
            LogRole.Lifecycle => AreEvents,
            _ => false,
        };
    }

    private bool HoldsTimesOfDay(int column) => MostHave(column, text => DateNotation.TimeOfDay(text) is not null);

    /// <summary>A day that a database writes with 00:00 after it has no time.</summary>
    private bool HoldsDatesWithTimes(int column) =>
        MostHave(column, text => DateNotation.HasTime(text) && !text.Contains("0:00:00", StringComparison.Ordinal));

    private bool MostHave(int column, Func<string, bool> test) =>
        2 * sample.Count(row => test(row[column].Text)) > sample.Count(row => !row[column].IsEmpty);

    /// <summary>The columns that fit a role best. One that is taken, or named for another role, is not guessed.</summary>
    private List<int> Best(LogRole role, Func<int, bool>? test = null)
    {
        int RankOf(int column)
        {
            var heading = Header[column].Text;
            if (named.TryGetValue(role, out var name))
                return IsCalled(heading, name) ? (heading == "case:" + name ? 1 : 0) : -1;
            var isTaken = columns.Contains(column) || named.Values.Any(other => IsCalled(heading, other));
            return isTaken ? -1 : Usual.RankOf(heading, role.Name());
        }

        var ranks = Enumerable.Range(0, Header.Cells.Length).GroupBy(RankOf).Where(rank => rank.Key >= 0);
        var fitting = ranks.OrderBy(rank => rank.Key).Select(rank => rank.Where(test ?? (_ => true)).ToList());
        return fitting.FirstOrDefault(rank => rank.Count > 0) ?? [];
    }

    private void Take(LogRole role, List<int> best)
    {
        if (best.Count > 1)
        {
            var doubt = $"this may be \"{Header[best[0]].Text}\" or \"{Header[best[1]].Text}\". {FixFor(role)}.";
            errors.Add(sheet.At(Header.Number, best[1]).Error(role.Name(), doubt));
        }

        if (best.Count > 0)
            columns[(int)role] = best[0];
    }
}
