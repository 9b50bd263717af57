namespace CMfgTwin.Formats;

/// <summary>The plan that a command starts from, with what this program stored beside it. All is on today's clock.</summary>
internal sealed record EarlierResults(IReadOnlyList<Operation> Operations)
{
    public IReadOnlyList<string> Declined { get; init; } = [];

    /// <summary>Null unless the plan is from a spreadsheet.</summary>
    public SheetPlan? Sheet { get; init; }

    /// <summary>By id. Empty where there is nothing but the plan.</summary>
    public IReadOnlyDictionary<string, EarlierOrder> Orders { get; init; } = new Dictionary<string, EarlierOrder>();

    /// <summary>The ids of the orders that were open, also those with no step left to plan. Null where that is not known.</summary>
    public IReadOnlyList<string>? OpenOrders { get; init; }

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
            var document = File.Exists(PathOf(ResultFiles.Summary)) ? ResultFiles.Summary : ResultFiles.Plans;
            results = results.WithDocument(PathOf(document), today);
            var problem = Problem.From(ScenarioFile.Read(PathOf(ResultFiles.Scenario)));
            var stored = PlanFile.Read(PathOf(ResultFiles.Plans));
            return results.WithOrdersOf(stored.ToPlan(problem, stored.ChosenIndex), today);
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
