namespace CMfgTwin.Formats;

/// <summary>The plans in a plan file, from this program or any other; or the trace that a simulation wrote.</summary>
public sealed class PlanFile
{
    internal const int Version = 1;

    private readonly ErrorList errors;
    private readonly List<KeyPath> paths = [];
    private readonly List<IReadOnlyList<Operation>> plans = [];

    private PlanFile(Node root) => errors = new ErrorList(root);

    /// <summary>The operations of each plan. There is at least one plan.</summary>
    public IReadOnlyList<IReadOnlyList<Operation>> Plans => plans;

    /// <summary>The position of the plan to use.</summary>
    public int Chosen { get; private set; }

    /// <summary>Null unless the file is the record of a replication.</summary>
    public Trace? Trace { get; private set; }

    /// <summary>An operation needs only its order, step, service and start. Unknown keys are ignored.</summary>
    /// <exception cref="InputException">Lists all that is wrong with the file.</exception>
    public static PlanFile Read(string path)
    {
        var root = Document.Parse(TextFile.Read(path), path);
        var file = new PlanFile(root);
        if (root is ListNode) file.ReadPlan(file.errors.Root);
        else file.errors.Root.Map(file.ReadKeys, allowsOtherKeys: true);
        file.errors.ThrowIfAny();
        return file;
    }

    /// <summary>One of its plans, for a problem. The starts give each service's sequence; the times are worked out anew.</summary>
    /// <exception cref="InputException">The operations are not one whole plan for the problem, or their sequences deadlock.</exception>
    public Plan ToPlan(Problem problem, int position) => Plan.From(problem, plans[position], finding => Locate(position, finding));

    internal InputError Locate(int plan, Finding finding)
    {
        var path = finding.Operation is { } operation ? paths[plan].At(operation) : paths[plan];
        return errors.Locate(path).Error(path.ToString(), finding.Message);
    }

    private bool ReadKeys(Fields keys)
    {
        FormatVersion.Check(keys["version"], Version);
        if (keys["operations"] is { IsGiven: true } operations && !keys["plans"].IsGiven)
        {
            ReadPlan(operations);
            if (keys["kpis"].IsGiven && keys["trips"].IsGiven) Trace = TraceFormat.Read(keys) with { Operations = plans[0] };
            return true;
        }

        var (list, chosen) = (keys["plans"].Required("[{ operations: [...] }]"), keys["chosen"]);
        list.List(item => item.Map(plan => ReadPlan(plan["operations"].Required("[...]")), allowsOtherKeys: true));
        if (list.Node is ListNode { Items.Count: 0 }) list.Reject("there is no plan. List at least one.");
        var position = chosen.WholeNumber() ?? 0;
        if (plans.Count > 0 && (position < 0 || position >= plans.Count)) chosen.Reject($"there is no plan {position}. Give a position from 0 to {plans.Count - 1}.");
        else Chosen = (int)position;
        return true;
    }

    private bool ReadPlan(Field operations)
    {
        paths.Add(operations.Path);
        plans.Add(operations.List(OperationFormat.Read));
        return true;
    }
}
