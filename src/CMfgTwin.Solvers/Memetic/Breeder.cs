namespace CMfgTwin.Solvers;

/// <summary>Makes children and improves them, on one thread. Nothing of one child carries over to the next.</summary>
internal sealed class Breeder
{
    /// <summary>Where a plan is justified, the list of orders gets this share of the effort for whole orders.</summary>
    private const double ListShareBeforeJustifying = 0.1;

    /// <summary>Where the makespan is one objective of several, tabu search gets the first share, and the second times its weight.</summary>
    private const double LeastTabuShare = 0.15;
    private const double TabuShareByWeight = 0.3;

    /// <summary>Fewer would not pay for timing the plan backwards.</summary>
    private const int LeastTabuIterations = 20;

    /// <summary>The rest goes to annealing, which also serves the other objectives.</summary>
    private const double LateOrderShare = 0.95;

    private readonly Workbench bench;
    private readonly Pressure pressure;
    private readonly Pricing pricing;
    private readonly Tariff tariff;
    private readonly Solution child;

    public Breeder(Workbench bench)
    {
        this.bench = bench;
        pressure = new Pressure(bench);
        pricing = new Pricing(bench);
        tariff = new Tariff(bench.Problem, pressure, pricing);
        child = new Solution(bench.Problem);
    }

    // Each is made when it is first needed, since a re-plan is too short to pay for those that it does not use.
    private Construction Construction => field ??= new Construction(bench, pricing);

    private DispatchSearch DispatchSearch => field ??= new DispatchSearch(bench, tariff);

    private Recombination Recombination => field ??= new Recombination(bench);

    private OrderSearch OrderSearch => field ??= new OrderSearch(bench, tariff);

    private JustifyingSearch JustifyingSearch => field ??= new JustifyingSearch(bench);

    private TabuSearch TabuSearch => field ??= new TabuSearch(bench, pressure, pricing);

    private SwapSearch SwapSearch => field ??= new SwapSearch(bench, tariff);

    private ForbiddenSearch ForbiddenSearch => field ??= new ForbiddenSearch(bench, tariff);

    private StepAnnealer StepAnnealer => field ??= new StepAnnealer(bench, tariff);

    private LateOrderSearch LateOrderSearch => field ??= new LateOrderSearch(bench, tariff, StepAnnealer);

    private CoupledBreeding CoupledBreeding => field ??= new CoupledBreeding(bench, tariff);

    public void Breed(Brood brood)
    {
        if (brood.Effort == 0 || bench.IsTooLate)
            return;
        bench.Begin(brood);
        if (CoupledBreeding.Suits(bench.Problem))
        {
            CoupledBreeding.Breed(brood, child);
            return;
        }

        Conceive(brood);
        if (bench.MayGoOn(brood.Regimen.OrderShare))
            MoveOrders(brood, until: brood.Regimen.OrderShare);
        if (bench.MayGoOn(1))
            MoveSteps(brood);
    }

    private void Conceive(Brood brood)
    {
        if (brood.Parent is null)
            Construction.Build(child, isNoisy: brood.Effort > 1);
        else if (brood.Mate is null)
            child.CopyFrom(brood.Parent);
        else
            Recombination.Cross(brood.Parent, brood.Mate, child, takesWholeOrders: brood.Regimen.Swaps);
        bench.Evaluate(child);
        if (brood.Parent is not null || brood.Regimen.OrderShare > 0 || !bench.MayGoOn(1))
            return;

        // Where orders are charged for their completions, a dispatcher's plan is mostly the better start.
        tariff.Follow(bench.Direction);
        if (tariff.ChargesOrders)
            DispatchSearch.Improve(brood, child);
    }

    private void MoveOrders(Brood brood, double until)
    {
        var justifies = JustifyingSearch.Suits(bench.Problem);
        OrderSearch.Improve(brood.List, justifies ? ListShareBeforeJustifying * until : until);
        if (justifies && bench.MayGoOn(until))
            JustifyingSearch.Improve(brood.Best, until);
    }

    private void MoveSteps(Brood brood)
    {
        if (brood.BestFitness is { Forbidden: > 0 })
            ForbiddenSearch.Improve(brood.Best);
        if (LateOrderSearch.Suits(bench.Problem, brood))
            LateOrderSearch.Improve(brood, until: LateOrderShare);
        if (brood.Regimen.Swaps)
        {
            SwapSearch.Improve(brood.Best);
            return;
        }

        var tabuShare = TabuShare() * (1 - bench.Progress);
        var isTabuAlone = TabuShare() == 1;
        if (isTabuAlone || tabuShare * brood.Effort >= LeastTabuIterations)
            TabuSearch.Improve(brood.Best, until: isTabuAlone ? 1 : bench.Progress + tabuShare);
        if (bench.MayGoOn(1))
            StepAnnealer.Improve(brood.Best, brood.Regimen);
    }

    /// <summary>Heads and tails tell much about a longest path, and little about a sum. Only annealing changes routes and mends pins.</summary>
    private double TabuShare()
    {
        var problem = bench.Problem;
        if (problem.Risk is not null)
            return 0;
        if (!problem.Objectives.Contains(Objective.Makespan))
            return 0;
        if (!pressure.IsMakespanAlone)
            return LeastTabuShare + TabuShareByWeight * bench.Direction.WeightOf(Objective.Makespan);
        return problem.IsReplan || problem.Choices.Count > 0 || problem.Pinned.Length > 0 ? 0.6 : 1;
    }
}
