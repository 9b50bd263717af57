using Google.OrTools.Sat;

namespace CMfgTwin.Solvers;

/// <summary>A problem's rules as a constraint program: an option and a start for each step, precedence with transport, and choices.</summary>
internal sealed class ShopProgram
{
    private readonly Problem problem;
    private readonly Figures figures;
    private readonly BoolVar[][] branches;
    private readonly SharedLanes? shared;

    public ShopProgram(Problem problem, TimeGrid grid)
    {
        this.problem = problem;
        figures = problem.Nominal;
        Grid = grid;
        Clocks = new OpenClocks(Model, grid);
        TieBreaks = new TieBreaks(Model, problem);
        Takes = [.. Enumerable.Range(0, problem.OptionCount).Select(_ => Model.NewBoolVar(""))];
        Start = [.. problem.Steps.Select(_ => NewTime())];
        End = [.. problem.Steps.Select(_ => NewTime())];
        branches =
        [
            .. Enumerable
                .Range(0, problem.Choices.Count)
                .Select(choice => Array.ConvertAll(problem.Choices[choice].Routes, _ => Model.NewBoolVar(""))),
        ];
        Costs = [.. problem.Orders.Select(_ => new List<(IntVar, double)>())];

        // A choice within a route that is not taken takes none of its own.
        for (var choice = 0; choice < branches.Length; choice++)
            Model.AddExactlyOne([.. branches[choice], IsTaken(problem.Choices[choice].Within).Not()]);
        for (var step = 0; step < problem.StepCount; step++)
            AddStep(step);
        shared = (problem.Traits & (Traits.Helpers | Traits.Batches)) != 0 ? new SharedLanes(this, problem) : null;
        for (var lane = 0; lane < problem.Model.Network.Lanes.Length; lane++)
        {
            if (shared?.Covers(lane) != true)
                new LaneRules(this, problem, lane).Add();
        }
    }

    public CpModel Model { get; } = new();

    public TimeGrid Grid { get; }

    public TieBreaks TieBreaks { get; }

    /// <summary>Per option.</summary>
    public BoolVar[] Takes { get; }

    public IntVar[] Start { get; }

    public IntVar[] End { get; }

    /// <summary>Per order, the terms of what its options, trips and set-ups cost.</summary>
    public List<(IntVar Variable, double Factor)>[] Costs { get; }

    /// <summary>For each forbidden set-up that a plan could have, whether it has it.</summary>
    public List<IntVar> Forbidden { get; } = [];

    public bool IsPricedExactly { get; set; } = true;

    /// <summary>False where the sizes in a batch had to be rounded.</summary>
    public bool IsSizedExactly { get; set; } = true;

    public OpenClocks Clocks { get; }

    /// <summary>For each lane, its options with their steps.</summary>
    public ILookup<int, (int Step, int Option)> Users =>
        field ??= Enumerable
            .Range(0, problem.StepCount)
            .SelectMany(step => problem.OptionsOf(step).Select(option => (step, option)))
            .ToLookup(user => problem.LaneOf[user.option]);

    public IntVar NewTime() => Model.NewIntVar(0, Grid.Horizon, "");

    public ILiteral IsTaken(Branch branch) =>
        branch == Branch.Always ? Model.TrueLiteral() : branches[branch.Choice][branch.Number];

    public ILiteral IsTaken(int step) => IsTaken(problem.Choices.BranchOf(step));

    /// <summary>A value of the option that a step takes; 0 if it is left out.</summary>
    public LinearExpr SumOver(int step, Func<int, long> valueOf) =>
        LinearExpr.WeightedSum(problem.OptionsOf(step).Select(option => Takes[option]), problem.OptionsOf(step).Select(valueOf));

    /// <summary>Whether one of some options of a step is taken.</summary>
    public BoolVar TakesAny(IReadOnlyList<int> options)
    {
        if (options is [var only])
            return Takes[only];
        var takesAny = Model.NewBoolVar("");
        Model.AddExactlyOne([.. options.Select(option => Takes[option]), takesAny.Not()]);
        return takesAny;
    }

    /// <summary>Null for an order that cannot be declined.</summary>
    public BoolVar? Declines(int order) =>
        Enumerable
            .Range(0, branches.Length)
            .Where(choice => problem.Choices[choice] is { Fork: Problem.None } offer && offer.DecidesOn(order))
            .Select(choice => branches[choice][Choices.Decline])
            .FirstOrDefault();

    /// <summary>Steps go by their starts, and at one instant by their ranks. The timetable then works the times out anew.</summary>
    public Solution Read(CpSolver solver)
    {
        var solution = new Solution(problem);
        var turns = new double[problem.StepCount];
        for (var choice = 0; choice < branches.Length; choice++)
            solution.Branches[choice] = Math.Max(0, Array.FindIndex(branches[choice], solver.BooleanValue));
        for (var step = 0; step < problem.StepCount; step++)
        {
            solution.Options[step] = problem
                .OptionsOf(step)
                .FirstOrDefault(option => solver.BooleanValue(Takes[option]), problem.FirstOption[step]);
            turns[step] = Timetable.TurnOf(solver.Value(Start[step]), solver.Value(End[step]));
        }

        TieBreaks.Read(solver).ToArray().CopyTo(solution.Sequence, 0);
        Solution.SortBy(turns, solution.Sequence);
        if (problem.IsCoupled)
            new TurnReader(problem, solution, step => HoldOf(step, solver)).Reorder();
        return solution;
    }

    /// <summary>A step that is left out has no time of its own, and goes as soon as it can.</summary>
    private (int Leader, long From, bool SetsUp) HoldOf(int step, CpSolver solver)
    {
        var (leader, setupStart) = shared?.HoldOf(step, solver) ?? (step, null);
        var from = solver.BooleanValue(IsTaken(step)) ? setupStart ?? solver.Value(Start[step]) : -1;
        return (leader, from, setupStart is not null);
    }

    private void AddStep(int step)
    {
        var isTaken = IsTaken(problem.Choices.BranchOf(step));
        Model.AddExactlyOne([.. problem.OptionsOf(step).Select(option => Takes[option]), isTaken.Not()]);
        if (problem.Choices.Count > 0)
        {
            Model.AddExactlyOne([isTaken, Takes[problem.SkipOf(step)]]);
            Model.Add(End[step] == Start[step]).OnlyEnforceIf(isTaken.Not());
        }

        Model.Add(
            Start[step]
                >= SumOver(step, option => Grid.Up(Ticks.Later(figures.Ready[option], figures.LaneFree[problem.LaneOf[option]])))
        );
        var work = SumOver(step, option => Grid.Up(figures.Duration[option]));
        var mayLastLonger = problem.Model.Network.HasCalendars || problem.OptionsOf(step).Any(problem.IsOnBatchService);
        Model.Add(mayLastLonger ? End[step] >= Start[step] + work : End[step] == Start[step] + work);
        Costs[problem.OrderOf[step]]
            .AddRange(problem.OptionsOf(step).Select(option => ((IntVar)Takes[option], figures.Cost[option])));
        foreach (var arc in problem.Arcs.Into(step))
            new ArcRules(this, problem, arc).Add();
        if (figures.LastPieces.Length > 0)
            Model.Add(End[step] >= SumOver(step, option => Grid.Up(figures.LastPieces[option])));
    }
}
