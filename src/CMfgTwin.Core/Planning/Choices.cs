namespace CMfgTwin.Core;

/// <summary>
/// What a plan decides beyond options and sequences: whether to take an optional order. A solution keeps an option for
/// every step, and those of the steps that its choices leave out lie dormant.
/// </summary>
internal sealed class Choices
{
    public const int Accept = 0;
    public const int Decline = 1;

    private readonly List<Choice> choices = [];
    private readonly Branch[] branchOf;

    public Choices(Problem problem)
    {
        branchOf = new Branch[problem.StepCount];
        for (var order = 0; order < problem.Orders.Length; order++)
        {
            var whole = Branch.Always;
            if (!problem.IsReplan && problem.Orders[order].Order.Terms.DeclineCost is not null)
            {
                whole = new Branch(choices.Count, Accept);
                choices.Add(new Choice(order, 2, Branch.Always, Accept));
            }

            branchOf.AsSpan(problem.FirstStep[order]..problem.FirstStep[order + 1]).Fill(whole);
        }
    }

    public int Count => choices.Count;

    public Choice this[int choice] => choices[choice];

    public bool Takes(Solution solution, int step) => Takes(solution, branchOf[step]);

    public bool Takes(Solution solution, Branch branch)
    {
        for (; branch != Branch.Always; branch = choices[branch.Choice].Within)
            if (solution.Branches[branch.Choice] != branch.Number) return false;
        return true;
    }
}

/// <summary>One decision of a plan, and the branch that the plan in force takes.</summary>
internal sealed record Choice(int Order, int BranchCount, Branch Within, int Planned);

/// <summary>One of the ways that a choice can go.</summary>
internal readonly record struct Branch(int Choice, int Number)
{
    public static readonly Branch Always = new(-1, 0);
}
