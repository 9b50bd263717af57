namespace CMfgTwin.Solvers;

/// <summary>
/// The engine for time. Each iteration takes the critical path of an order that should complete earlier, and moves one
/// of its steps to the most promising place on any of its services, unless that would undo a recent move.
/// </summary>
internal sealed class TabuSearch
{
    /// <summary>How many steps off the critical path are asked for a cheaper option in each iteration.</summary>
    private const int BargainsSought = 3;

    /// <summary>Estimating a move along a service takes time in proportion to its length.</summary>
    private const int LongestShift = 24;

    private const int LeastTenure = 4;

    private readonly Workbench bench;
    private readonly Problem problem;
    private readonly Pressure pressure;
    private readonly Pricing pricing;
    private readonly MoveEstimator estimator;
    private readonly int[] path;
    private readonly long[] tabuUntil;
    private readonly bool exitsAreAlike;
    private Candidate best;
    private Candidate bestTabu;
    private double lateness;
    private double slope;

    public TabuSearch(Workbench bench, Pressure pressure, Pricing pricing)
    {
        (this.bench, problem, this.pressure, this.pricing) = (bench, bench.Problem, pressure, pricing);
        Graph = new ScheduleGraph(problem);
        estimator = new MoveEstimator(problem, Graph);
        (path, tabuUntil) = (new int[problem.StepCount], new long[problem.OptionCount]);
        exitsAreAlike = pressure.IsMakespanAlone && problem.Model.Network.Destination == Network.Anywhere;
    }

    public ScheduleGraph Graph { get; }

    /// <summary>Tests set it, to check the graph after every move.</summary>
    public Action? Moved { get; set; }

    /// <summary>Whether a plan's times are the longest paths of a fixed graph.</summary>
    public static bool Serves(Problem problem) => problem.Choices.Count + problem.Pinned.Length + problem.Frozen.Length == 0 && problem.Model.Network.IsPlain;

    /// <summary>The solution must be the one that was evaluated last.</summary>
    public void Improve(Solution solution, long until)
    {
        if (!bench.MayGoOn(until)) return;
        Graph.Load(solution);
        Array.Clear(tabuUntil);
        Reallow();
        while (bench.MayGoOn(until) && TargetOrder() is not Problem.None and var order && Iterate(order))
        {
            bench.Evaluate(Graph.Solution, Graph.End);
            if (bench.HasImproved) Reallow();
            Moved?.Invoke();
        }
    }

    private void Reallow()
    {
        pressure.FillAllowances(Graph.Allowances);
        Graph.AllowancesChanged();
    }

    /// <summary>The order that is furthest past its allowance; where none is past it, one that presses.</summary>
    private int TargetOrder()
    {
        var completion = bench.Evaluator.Scorer.Completion;
        var (target, worst, ties) = (Problem.None, 0.0, 0);
        for (var order = 0; order < completion.Length; order++)
        {
            var past = completion[order] - Graph.Allowances[order];
            if (past > worst) (target, worst, ties) = (order, past, 1);
            else if (past == worst && past > 0 && bench.Random.Below(++ties) == 0) target = order;
        }

        return target != Problem.None ? target : pressure.PickOrder();
    }

    private bool Iterate(int order)
    {
        lateness = bench.Evaluator.Scorer.Completion[order] - Graph.Allowances[order];
        slope = pricing.Matters ? Math.Max(pressure.SlopeOf(order), 1e-9 / Ticks.PerUnit) : 1;
        best = bestTabu = new Candidate { Step = Problem.None, Value = double.PositiveInfinity };
        var critical = path.AsSpan(TraceCriticalPath(order));
        foreach (var step in critical) TryOtherOptions(step, isCritical: true);
        for (int first = 0, last = 0; first < critical.Length; first = ++last)
        {
            while (last + 1 < critical.Length && Graph.Lanes.Next[critical[last]] == critical[last + 1]) last++;
            var opensService = first == 0 && Graph.End[critical[0]] - Graph.DurationOf(critical[0]) <= problem.Nominal.LaneFree[problem.LaneOf[Graph.Solution.Options[critical[0]]]];
            TryShifts(critical[first..(last + 1)], atFront: !opensService, atBack: last + 1 < critical.Length || !exitsAreAlike);
        }

        for (var tries = 0; pricing.Matters && tries < BargainsSought; tries++) TryOtherOptions(bench.Random.Below(problem.StepCount), isCritical: false);

        var move = best.Step != Problem.None ? best : bestTabu;
        if (move.Step == Problem.None) return false;
        tabuUntil[Graph.Solution.Options[move.Step]] = bench.Spent + LeastTenure + bench.Random.Below(LeastTenure + critical.Length);
        Graph.Move(move.Step, move.Option, move.Behind);
        return true;
    }

    /// <summary>Fills the path from its end, and returns where it begins.</summary>
    private int TraceCriticalPath(int order)
    {
        var (figures, options, end) = (problem.Nominal, Graph.Solution.Options, Graph.End);
        var step = Graph.Nobody;
        for (var last = problem.FirstStep[order]; last < problem.FirstStep[order + 1]; last++)
            if (end[last] + figures.Exit[options[last]] == bench.Evaluator.Scorer.Completion[order]) step = last;

        var first = path.Length;
        while (step != Graph.Nobody)
        {
            path[--first] = step;
            var previous = Graph.Lanes.Previous[step];
            var start = Ticks.Later(Graph.ReadyTime(step), end[previous]);
            var (cause, causes) = previous != Graph.Nobody && end[previous] == start ? (previous, 1) : (Graph.Nobody, 0);
            foreach (var predecessor in problem.Arcs.Before(step))
            {
                var arrival = end[predecessor] + figures.Travel.Time(problem.PlaceOf[options[predecessor]], problem.PlaceOf[options[step]]);
                if (arrival == start && (++causes == 1 || bench.Random.Below(causes) == 0)) cause = predecessor;
            }

            step = cause;
        }

        return first;
    }

    private void TryOtherOptions(int step, bool isCritical)
    {
        if (problem.OptionCountOf(step) == 1) return;
        var (leeway, options) = (Graph.LeewayOf(step), Graph.Solution.Options);
        for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
        {
            if (option == options[step]) continue;
            var price = pricing.Matters ? pricing.PriceOfChange(step, option, options) : 0;
            if (!isCritical && price >= 0) continue;
            var (estimate, behind) = estimator.Reassign(step, option, leeway);
            Consider(step, option, behind, isCritical ? estimate : Ticks.Later(estimate, lateness), price);
        }
    }

    /// <summary>Only a move that changes the first or the last step of a block can shorten the path through it.</summary>
    private void TryShifts(ReadOnlySpan<int> block, bool atFront, bool atBack)
    {
        for (var length = 2; length <= Math.Min(block.Length, LongestShift); length++)
        {
            if (atFront) TryBothEnds(block[..length]);
            if (atBack && !(atFront && length == block.Length)) TryBothEnds(block[^length..]);
        }
    }

    private void TryBothEnds(ReadOnlySpan<int> run)
    {
        var (first, last, options) = (run[0], run[^1], Graph.Solution.Options);
        var canGoBack = Graph.MayGoBehind(Graph.LeewayOf(first), last);
        if (canGoBack) Consider(first, options[first], last, estimator.FirstToBack(run), 0, run.Length == 2 ? options[last] : options[first]);
        if (!(canGoBack && run.Length == 2) && Graph.MayGoBefore(Graph.LeewayOf(last), first))
            Consider(last, options[last], Graph.Lanes.Previous[first], estimator.LastToFront(run), 0);
    }

    private void Consider(int step, int option, int behind, double estimate, double price, int alsoMoved = Problem.None)
    {
        var value = slope * (estimate - lateness) + price;
        var isTabu = tabuUntil[option] > bench.Spent || (alsoMoved != Problem.None && tabuUntil[alsoMoved] > bench.Spent);
        if (isTabu) bestTabu.Challenge(step, option, behind, 0, bench.Random);
        else best.Challenge(step, option, behind, value, bench.Random);
    }

    private struct Candidate
    {
        public int Step;
        public int Option;
        public int Behind;
        public double Value;
        private int ties;

        /// <summary>Of equal candidates, each is kept with the same chance.</summary>
        public void Challenge(int step, int option, int behind, double value, RandomStream random)
        {
            if (value > Value) return;
            ties = value < Value ? 1 : ties + 1;
            if (ties == 1 || random.Below(ties) == 0) (Step, Option, Behind, Value) = (step, option, behind, value);
        }
    }
}
