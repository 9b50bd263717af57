namespace CMfgTwin.Formats;

/// <summary>The plan that a command starts from, with what this program stored beside it. All is on today's clock.</summary>
internal sealed record EarlierResults(IReadOnlyList<Operation> Operations)
{
    public IReadOnlyList<string> Declined { get; init; } = [];

    /// <summary>Null unless the plan is from a spreadsheet.</summary>
    public SheetPlan? Sheet { get; init; }

    /// <summary>By id. Empty where there is nothing but the plan.</summary>
    public IReadOnlyDictionary<string, EarlierOrder> Orders { get; init; } = new Dictionary<string, EarlierOrder>();

    /// <summary>The ids of the orders that were open, also those with no step left to plan. Null if unknown.</summary>
    public IReadOnlyList<string>? OpenOrders { get; init; }

    /// <summary>Whether the plan was edited and could not be timed anew, so that its ends are not to be compared.</summary>
    public bool HasStaleEnds { get; init; }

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
    /// <param name="options">How the plan was read, and who hears of what cannot be compared.</param>
    public static EarlierResults Read(string path, PlanFile file, Scenario today, ReadOptions options)
    {
        file.Sheet?.ThrowIfEditsAreImpossible();
        var isEdited = file.Sheet?.IsEdited == true;
        var results = new EarlierResults(file.Plans[file.ChosenIndex]) { Sheet = file.Sheet, HasStaleEnds = isEdited };
        try
        {
            // An edited copy may have been saved beside the results, under a name of its own.
            if ((FolderOf(path) ?? (isEdited ? FolderAround(path) : null)) is { } folder)
                results = results.WithFolder(folder, path, today, options);
            else if (path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
                results = results.WithDocument(path, today);
        }
        catch (InputException exception)
        {
            options.Warn($"the earlier results cannot be read, so only the plans are compared. {exception.Errors[0]}");
        }

        if (results.HasStaleEnds)
        {
            options.Note(
                $"the plan in {path} was edited, so its ends are out of date and are not compared. They are worked out anew "
                    + "where the file lies in its results folder, and is a whole plan for the scenario of that day."
            );
        }

        return results;
    }

    private static string? FolderAround(string file) =>
        Path.GetDirectoryName(Path.GetFullPath(file)) is { } folder ? FolderOf(folder) : null;

    /// <summary>The plan of a sheet with its times worked out anew. Null unless it is a whole plan for the problem.</summary>
    private static Plan? Retimed(string path, Problem problem, ReadOptions options)
    {
        try
        {
            return PlanFile.Read(path, problem.Scenario, options with { Note = _ => { } }).ToPlan(problem, 0);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static List<Operation> OperationsOf(Plan plan, Scenario today)
    {
        var (earlier, clock) = (PlanClock.Of(plan.Problem.Scenario), PlanClock.Of(today));
        return [.. plan.Operations.Select(operation => earlier.On(clock, operation))];
    }

    private static Func<double?, double?> Conversion(PlanClock earlier, Scenario today)
    {
        var clock = PlanClock.Of(today);
        return time => time is { } known ? earlier.On(clock, known) : null;
    }

    private EarlierResults WithFolder(string folder, string path, Scenario today, ReadOptions options)
    {
        string PathOf(string name) => Path.Combine(folder, name);
        var hasStudy = File.Exists(PathOf(ResultFiles.Summary));
        var results = WithDocument(PathOf(hasStudy ? ResultFiles.Summary : ResultFiles.Plans), today);
        var earlier = ScenarioFile.Read(PathOf(ResultFiles.Scenario));
        if (StoppedClock.Warning(earlier, today) is { } warning)
            options.Warn(warning);
        var problem = Problem.From(earlier);
        var file = PlanFile.Read(PathOf(ResultFiles.Plans));
        var stored = file.ToPlan(problem, file.ChosenIndex);
        results = results.WithOrdersOf(stored, today);
        if (Sheet is null || Sheet.IsEdited == false)
            return results;

        var edited = Retimed(path, problem, options);
        if (edited is not null && edited.Operations.ToHashSet().SetEquals(stored.Operations))
            return results with { Operations = OperationsOf(stored, today), HasStaleEnds = false };
        if (hasStudy)
            options.Note($"the promises in {folder} are those of the plan before it was edited, so they are not compared.");
        results = results with { Orders = new Dictionary<string, EarlierOrder>() };
        return edited is null
            ? results.WithOrdersOf(stored, today) with { HasStaleEnds = true }
            : results.WithOrdersOf(edited, today) with { Operations = OperationsOf(edited, today), HasStaleEnds = false };
    }

    /// <summary>Adds the open orders of a plan for the earlier scenario. What a study has said of them stays.</summary>
    private EarlierResults WithOrdersOf(Plan plan, Scenario today)
    {
        var earlier = plan.Problem.Scenario;
        var (convert, completions) = (Conversion(PlanClock.Of(earlier), today), plan.Completions());
        var finished = plan.Problem.State.Orders.Where(order => order.IsComplete).Select(order => order.Order.Id);
        EarlierOrder Of(Order order) =>
            Orders.GetValueOrDefault(order.Id)
            ?? new EarlierOrder(order.Id)
            {
                Planned = convert(completions.GetValueOrDefault(order.Id)),
                Due = convert(order.Due ?? order.Deadline),
            };

        return this with
        {
            Orders = earlier.Orders.Select(Of).ToDictionary(order => order.Id),
            OpenOrders = [.. completions.Keys.Except(finished)],
        };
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
