namespace CMfgTwin.Solvers;

/// <summary>Improves a draft by the moves that pay their price. Each stage ends when a share of the budget is spent.</summary>
internal sealed class RevisionSearch(Draft draft, Judge judge, Meter meter, ulong seed)
{
    /// <summary>Up to this size, the budget is enough to anneal the draft, and to take back a fresh plan's moves.</summary>
    public const int MostStepsOfSmallShop = 150;

    /// <summary>Of the random edits. In the others, a step that is held up lets others pass.</summary>
    private const double ShareThatKeepsTurns = 0.7;

    /// <summary>Of the budget, for taking back the moves of a plan from the graph.</summary>
    private const double ShareToTakeBack = 0.05;

    /// <summary>Of the budget, for choosing the options of new steps where there are several objectives.</summary>
    private const double ShareForLooseSteps = 0.08;

    /// <summary>The temperature of annealing, by the yardstick, at its start and at its end.</summary>
    private const double FirstHeat = 0.7;
    private const double LastHeat = 0.02;

    /// <summary>Of the detours, in usual steps.</summary>
    private static readonly double[] Patiences = [0.5, 1, 2, 4, 8, 16, 32];

    /// <summary>The price is raised by these factors in turn, so that the largest gains are taken first.</summary>
    private static readonly double[] Surcharges = [8, 4, 2, 1.4, 1, 1];

    private static readonly Stages ForSmallShop = new(Edits: 0.15, Graph: 0.4, MoreEdits: 0.45, Fresh: 0.6, Annealing: 0.95);
    private static readonly Stages ForLargeShop = new(Edits: 0.15, Graph: 0.85, MoreEdits: 0.9, Fresh: 0.95, Annealing: 0);

    private readonly Problem problem = draft.Problem;
    private readonly RandomStream random = new(Hashing.Mix(seed));
    private readonly Fitter fitter = new(draft);
    private bool hasPushedIn;

    /// <param name="fresh">A plan that was made without regard to the earlier one, if there is any.</param>
    public void Run(Solution? fresh)
    {
        var isSmall = problem.StepCount <= MostStepsOfSmallShop;
        var (until, fitting) = (isSmall ? ForSmallShop : ForLargeShop, new OrderFitting(draft, judge, meter));
        judge.Discount();
        TakeDetours(until.Edits);
        PlaceLooseSteps(fitting);
        fitting.HurryOrders();
        var cautious = (Solution: draft.Solution.Clone(), draft.Standing);
        var gainOfRush = fitting.PushInRushOrders();
        judge.Discount(otherDamage: gainOfRush);
        hasPushedIn = gainOfRush > 0;
        Report();

        if (PricedAnnealer.Suits(problem))
        {
            Descend(until.Edits);
            AnnealGraph(until.Graph);
        }

        Descend(until.MoreEdits);
        if (judge.Rise(cautious.Standing, draft.Standing) < 0)
            draft.Load(cautious.Solution);
        if (fresh is not null && (isSmall || IsPromising(fresh, draft.Standing, out _)))
            Rival(fresh, until.Fresh);
        Anneal(until.Annealing);
        TakeBackMoves(until: 1);
        Report();
    }

    /// <summary>Takes another plan, once the moves that do not pay are taken back, if it is then better than the draft.</summary>
    public void Rival(Solution solution, double until)
    {
        var (held, ofHeld) = (draft.Solution.Clone(), draft.Standing);
        draft.Load(solution);
        TakeBackMoves(until);
        if (judge.Rise(draft.Standing, ofHeld) >= 0)
            draft.Load(held);
    }

    /// <summary>Some moves of a whole other plan will turn out to be needless, so they are charged by half.</summary>
    private bool IsPromising(Solution solution, Standing toBeat, out Standing standing)
    {
        standing = draft.Try(solution);
        draft.Forget();
        return judge.Rise(standing, toBeat, judge.Price / 2) < 0;
    }

    private void TakeDetours(double until)
    {
        var detours = new Detours(draft);
        var (best, ofBest) = ((Solution?)null, draft.Standing);
        foreach (var lag in new[] { 0, detours.UsualLag() }.Distinct())
        {
            foreach (var patience in Patiences.TakeWhile(_ => !meter.IsOver))
            {
                var solution = detours.Build(patience * draft.UsualStep, lag);
                if (IsPromising(solution, ofBest, out var standing))
                    (best, ofBest) = (solution, standing);
            }
        }

        if (best is not null)
            Rival(best, until);
    }

    /// <summary>That moves nothing, so the preference alone decides. What comes of it is the plan that moves must beat.</summary>
    private void PlaceLooseSteps(OrderFitting fitting)
    {
        judge.Yardstick.GoesByPreferenceAlone = true;
        fitting.FitLooseSteps();

        // Fitting goes by time. Edits then find the options and the routes that the other objectives favour.
        var (edits, until) = (new RandomEdits(draft, fitter, random), meter.Share + ShareForLooseSteps);
        while (problem.Objectives.Length > 1 && edits.HasLooseSteps && GoesOn(until))
        {
            edits.Make();
            if (draft.Try() is var tried && tried.Moves <= draft.Standing.Moves)
                KeepIfGain(tried);
            else
                draft.Forget();
        }

        judge.Rebase();
    }

    /// <summary>Takes every gain that random edits find.</summary>
    private void Descend(double until)
    {
        // To send a new rush order to the back again is the easiest gain, until the others have made up for it.
        var edits = new RandomEdits(draft, fitter, random) { FavoursLooseSteps = !hasPushedIn };
        var from = meter.Share;
        foreach (var (stage, surcharge) in Surcharges.Index())
        {
            while (GoesOn(from + (until - from) * (stage + 1) / Surcharges.Length))
            {
                edits.Make();
                KeepIfGain(draft.Try(keepsTurns: random.Chance(ShareThatKeepsTurns)), surcharge);
            }

            Report();
        }
    }

    private void AnnealGraph(double until)
    {
        if (!GoesOn(until - ShareToTakeBack))
            return;
        var annealer = new PricedAnnealer(draft, judge.Yardstick, meter, random.NextBits());
        if (annealer.Run(judge.Price, meter, until - ShareToTakeBack) is { } solution)
            Rival(solution, until);
    }

    /// <summary>Also goes through worse plans, for the gains that take several moves. That needs many tries.</summary>
    private void Anneal(double until)
    {
        if (!GoesOn(until))
            return;
        var edits = new RandomEdits(draft, fitter, random);
        var (from, best, ofBest) = (meter.Share, draft.Solution.Clone(), draft.Standing);
        while (GoesOn(until))
        {
            var heat = FirstHeat * Math.Pow(LastHeat / FirstHeat, (meter.Share - from) / (until - from));
            edits.Make();
            var tried = draft.Try(keepsTurns: random.Chance(ShareThatKeepsTurns));
            var isKept = KeepIfGain(tried, allowed: -heat * Math.Log(random.Share()));
            if (isKept && judge.Rise(draft.Standing, ofBest) < -Judge.Noise)
                (best, ofBest) = (draft.Solution.Clone(), draft.Standing);
        }

        draft.Load(best);
    }

    /// <summary>Puts back the moved steps that do not pay, each order's together and then each alone.</summary>
    private void TakeBackMoves(double until)
    {
        for (var before = int.MaxValue; draft.Standing.Moves < before;)
        {
            before = draft.Standing.Moves;
            var moved = draft.Solution.Sequence.Where(step => draft.IsMoved[step]).Reverse().ToList();
            var orders = moved.GroupBy(step => problem.OrderOf[step]).Where(order => order.Count() > 1);
            foreach (var steps in orders.Concat<IEnumerable<int>>(moved.Select(step => new[] { step })))
            {
                if (!GoesOn(until))
                    return;
                var stillMoved = steps.Where(step => draft.IsMoved[step]).ToList();
                stillMoved.ForEach(fitter.PutBack);
                if (stillMoved.Count > 0)
                    KeepIfGain(draft.Try());
            }
        }
    }

    private bool GoesOn(double until) => !meter.IsOver && meter.Share < until;

    /// <summary>A surcharge is on further moves only, so that it takes back none that have paid.</summary>
    private bool KeepIfGain(in Standing tried, double surcharge = 1, double allowed = -Judge.Noise)
    {
        var price = tried.Moves > draft.Standing.Moves ? surcharge * judge.Price : judge.Price;
        var isKept = judge.Rise(tried, draft.Standing, price) < allowed;
        if (isKept)
            draft.Keep();
        else
            draft.Forget();
        return isKept;
    }

    private void Report()
    {
        var archive = new Archive(problem);
        archive.Offer(draft.Standing.Fitness, draft.Solution);
        meter.Report(archive);
    }

    /// <summary>The shares of the budget at which the stages end.</summary>
    private sealed record Stages(double Edits, double Graph, double MoreEdits, double Fresh, double Annealing);
}
