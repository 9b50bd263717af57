namespace CMfgTwin.Formats;

/// <summary>The plan that a command starts from, with what this program stored beside it. All is on today's clock.</summary>
internal sealed record EarlierResults(IReadOnlyList<Operation> Operations)
{
    public IReadOnlyList<string> Declined { get; init; } = [];

    /// <summary>Null unless the plan is from a spreadsheet.</summary>
    public SheetPlan? Sheet { get; init; }

    /// <summary>By id. Empty where there is nothing but the plan.</summary>
    public IReadOnlyDictionary<string, EarlierOrder> Orders { get; init; } = new Dictionary<string, EarlierOrder>();

    /// <summary>The results folder that a path names, or whose plan it names. Null if there is none.</summary>
    public static string? FolderOf(string path)
    {
        var isOwnFile = ResultFiles.All.Contains(Path.GetFileName(path));
        var folder = Directory.Exists(path) ? path : Path.GetDirectoryName(Path.GetFullPath(path));
        var isInFolder = folder is not null && (folder == path || isOwnFile);
        return isInFolder && File.Exists(Path.Combine(folder ?? "", ResultFiles.Manifest)) ? folder : null;
    }

    /// <param name="path">That the plan was read from.</param>
    /// <param name="file">The plan.</param>
    /// <param name="today">The scenario that it is for.</param>
    /// <param name="note">Hears of files beside the plan that cannot be read. The plan does without them.</param>
    public static EarlierResults Read(string path, PlanFile file, Scenario today, Action<string> note)
    {
        file.Sheet?.ThrowIfEditsAreImpossible();
        var results = new EarlierResults(file.Plans[file.ChosenIndex]) { Sheet = file.Sheet };
        try
        {
            if (FolderOf(path) is not { } folder)
                return path.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? results.WithDocument(path, today) : results;
            string PathOf(string name) => Path.Combine(folder, name);
            if (File.Exists(PathOf(ResultFiles.Summary)))
                return results.WithDocument(PathOf(ResultFiles.Summary), today);
            results = results.WithDocument(PathOf(ResultFiles.Plans), today);
            return results.WithDues(ScenarioFile.Read(PathOf(ResultFiles.Scenario)), today);
        }
        catch (InputException exception)
        {
            note($"Warning: the earlier results cannot be read, so only the plans are compared. {exception.Errors[0]}");
            return results;
        }
    }

    private static Func<double?, double?> Conversion(PlanClock earlier, Scenario today)
    {
        var clock = PlanClock.Of(today);
        return time => time is { } known ? earlier.On(clock, known) : null;
    }

    private EarlierResults WithDues(Scenario earlier, Scenario today)
    {
        var convert = Conversion(PlanClock.Of(earlier), today);
        var orders = earlier.Orders.Select(order => new EarlierOrder(order.Id) { Due = convert(order.Due ?? order.Deadline) });
        return this with { Orders = orders.ToDictionary(order => order.Id) };
    }

    /// <summary>A document that another program wrote adds nothing.</summary>
    private EarlierResults WithDocument(string path, Scenario today)
    {
        var errors = new ErrorList(Document.Parse(TextFile.Read(path), path));
        if (errors.Root.Node is not MapNode head || head["search"] is null || head["plans"] is null)
            return this;
        var results = errors.Root.Object(keys => WithKeys(keys, Conversion(PlanClock.Of(head, today), today)));
        errors.ThrowIfAny();
        return results;
    }

    private EarlierResults WithKeys(Fields keys, Func<double?, double?> convert)
    {
        var plans = keys["plans"].Objects(plan => plan["declined"].List(id => id.Text() ?? ""));
        var results = this with { Declined = plans.ElementAtOrDefault(keys["chosen"].Count() ?? 0) ?? [] };
        if (!keys["results"].IsGiven || StudyFormat.Read(keys) is not { Results.Count: > 0 } study)
            return results;

        EarlierOrder Of(OrderResult order) =>
            new(order.Id)
            {
                Planned = convert(order.PlannedCompletion),
                Due = convert(order.Due),
                OnTime = order.OnTime?.Mean,
                Promises = order.Promises.ToDictionary(promise => promise.Percent, promise => convert(promise.Time)),
            };

        return results with { Orders = study.Leader.Orders.DistinctBy(order => order.Id).ToDictionary(order => order.Id, Of) };
    }
}
