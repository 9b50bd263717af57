namespace CMfgTwin.Core;

/// <summary>
/// What a plan decides beyond options and sequences: whether to take an optional order, and which route, unless a pin
/// has decided that. A solution keeps an option for every step; those of the steps that its choices leave out lie dormant.
/// </summary>
internal sealed class Choices
{
    public const int Accept = 0;
    public const int Decline = 1;

    private readonly List<Choice> choices = [];

    /// <summary>It ends with the last step that some choice decides on.</summary>
    private readonly List<Branch> branchOf = [];

    /// <summary>The choice of the made orders that were added last, until their customer's order has followed.</summary>
    private int? openFamily;

    public int Count => choices.Count;

    public Choice this[int choice] => choices[choice];

    public Branch BranchOf(int step) => step < branchOf.Count ? branchOf[step] : Branch.Always;

    public bool Takes(Solution solution, int step) => step >= branchOf.Count || Takes(solution, branchOf[step]);

    public bool Takes(Solution solution, Branch branch)
    {
        for (; branch != Branch.Always; branch = choices[branch.Choice].Within)
        {
            if (solution.Branches[branch.Choice] != branch.Number)
                return false;
        }

        return true;
    }

    /// <summary>Adds an order's choices, and numbers its steps that some plan could take. Returns the next number.</summary>
    /// <param name="number">The order's.</param>
    /// <param name="order">It must be open.</param>
    /// <param name="state">The shop.</param>
    /// <param name="next">The number of the first of those steps.</param>
    /// <param name="numbers">Gets a number, or none, for each of the order's steps.</param>
    public int Add(int number, OrderState order, ShopState state, int next, Span<int> numbers)
    {
        var whole = Branch.Always;
        if (
            state.Plan.First is null
            && order.Order.Terms.DeclineCost is not null
            && !order.Order.Recipe.HasPins
            && Array.TrueForAll(order.Steps, step => step.Start.Unit is null)
        )
        {
            whole = AddAcceptance(number, order);
        }

        var within = order.Routes is { } routes ? AddForks(number, order, routes, routes.Possible(state.CanBeDone), whole) : null;
        numbers.Fill(Problem.None);
        foreach (var step in order.Steps)
        {
            if (step.Status is not (StepStatus.Pending or StepStatus.Dormant))
                continue;
            var decider = within is null ? whole : within(step.Step.Needs);
            if (decider is not { } branch)
                continue;
            if (branch != Branch.Always)
                SetBranch(next, branch);
            numbers[step.Index] = next++;
        }

        return next;
    }

    /// <summary>Made orders stand right before the order that they go into, and are taken or declined with it.</summary>
    private Branch AddAcceptance(int number, OrderState order)
    {
        var choice = openFamily ?? choices.Count;
        if (openFamily is null)
            choices.Add(new Choice(number, Problem.None, [Accept, Decline], Branch.Always, Accept));
        choices[choice] = choices[choice] with { Order = number };
        openFamily = order.Order.IsMade ? choice : null;
        return new Branch(choice, Accept);
    }

    private void SetBranch(int step, Branch branch)
    {
        while (branchOf.Count < step)
            branchOf.Add(Branch.Always);
        branchOf.Add(branch);
    }

    /// <summary>Returns what tells, for something on some routes, the branch that decides on it; or null if no plan can take it.</summary>
    private Func<Branch[], Branch?> AddForks(int number, OrderState order, RouteState routes, bool[][] possible, Branch whole)
    {
        var choiceOf = new Dictionary<int, int>();
        Branch? Within(Branch[] needs)
        {
            var within = whole;
            foreach (var need in needs)
            {
                var position = choiceOf.TryGetValue(need.Choice, out var choice)
                    ? choices[choice].Routes.IndexOf(need.Number)
                    : Problem.None;
                if (position != Problem.None)
                    within = new Branch(choice, position);
                else if (routes[need.Choice] != need.Number)
                    return null;
            }

            return within;
        }

        var isHeld = routes.HeldByPins(possible);
        foreach (var (index, fork) in order.Order.Recipe.Forks.Index())
        {
            int[] open = [.. Enumerable.Range(0, fork.RouteCount).Where(route => possible[index][route])];
            if (!routes.IsFree(index) || isHeld[index] || open.Length == 0 || Within(fork.Needs) is not { } within)
                continue;
            choiceOf[index] = choices.Count;
            choices.Add(new Choice(number, index, open, within, Math.Max(0, open.IndexOf(routes[index]))));
        }

        return needs =>
            Array.TrueForAll(needs, need => !choiceOf.ContainsKey(need.Choice) || possible[need.Choice][need.Number])
                ? Within(needs)
                : null;
    }
}

/// <summary>One decision of a plan: among some routes of a fork, or without one, on taking the order. It knows the branch that the plan in force takes.</summary>
internal sealed record Choice(int Order, int Fork, int[] Routes, Branch Within, int Planned)
{
    /// <summary>It decides on the orders from this to its own. Those before its own are made for that.</summary>
    public int FirstOrder { get; } = Order;

    public int BranchCount => Routes.Length;

    public bool DecidesOn(int order) => order >= FirstOrder && order <= Order;
}
