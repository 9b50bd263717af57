using Google.OrTools.Sat;

namespace CMfgTwin.Solvers;

/// <summary>The constraints of one arc: its wait, its trip with the price, and its overlap.</summary>
internal sealed class ArcRules(ShopProgram program, Problem problem, Arc arc)
{
    private readonly CpModel model = program.Model;
    private readonly TimeGrid grid = program.Grid;
    private readonly Figures figures = problem.Nominal;
    private readonly Handover handover = problem.HandoverOf(arc);

    private bool MayTravel => problem.Model.Network.HasTransport && !arc.IsBetweenOrders;

    public void Add()
    {
        var isPlain = arc.Way is Arc.Direct or Arc.ByTrip && !problem.IsCoupled;
        ILiteral[] bothTaken = isPlain || problem.Choices.Count == 0 ? [] : [program.IsTaken(arc.From), program.IsTaken(arc.To)];
        var made = handover.Overlaps ? AddFirstPieces() : program.End[arc.From];
        if (arc.IsBetweenOrders)
        {
            var delivery = program.SumOver(arc.From, option => grid.Up(figures.Exit[option]));
            model.Add(program.Start[arc.To] >= made + delivery).OnlyEnforceIf(bothTaken);
            return;
        }

        var wait = grid.Up(handover.WaitAt(Level.Nominal));
        AddLag(made, LinearExpr.Constant(wait), bothTaken);
        if (MayTravel)
            AddTrips(made, wait, bothTaken);
    }

    /// <summary>The next step starts so long after the first pieces are made, and ends so long after the last.</summary>
    private void AddLag(IntVar made, LinearExpr lag, ILiteral[] when)
    {
        model.Add(program.Start[arc.To] >= made + lag).OnlyEnforceIf(when);
        if (handover.Overlaps)
            model.Add(program.End[arc.To] >= program.End[arc.From] + lag).OnlyEnforceIf(when);
    }

    /// <summary>Returns an instant by which the first pieces are made. A batch takes and gives all its pieces at once.</summary>
    private IntVar AddFirstPieces()
    {
        var (made, start) = (program.NewTime(), program.Start[arc.From]);
        foreach (var option in problem.OptionsOf(arc.From))
        {
            var work = grid.Up(handover.FirstWorkOf(figures.Duration[option]));
            var hours = problem.Splits[arc.From] ? problem.LaneFor(option).Hours : null;
            program.Clocks.AddAtLeast(start, made, hours, LinearExpr.Constant(work), program.Takes[option]);
        }

        foreach (var option in problem.OptionsOf(arc.From).Concat(problem.OptionsOf(arc.To)).Where(problem.IsOnBatchService))
            model.Add(made >= program.End[arc.From]).OnlyEnforceIf(program.Takes[option]);
        return made;
    }

    private void AddTrips(IntVar made, long wait, ILiteral[] bothTaken)
    {
        double PriceOf(int source, int target) => figures.Travel.Cost(problem.PlaceOf[source], problem.PlaceOf[target]);
        double TimeOf(int source, int target) => figures.Travel.Time(problem.PlaceOf[source], problem.PlaceOf[target]);

        var sources = problem.OptionsOf(arc.From).ToList();
        var prices = sources.SelectMany(_ => problem.OptionsOf(arc.To), PriceOf).Distinct().ToList();
        var (factor, isExact) = Measure.FactorFor(prices);
        var price = model.NewIntVar(0, (long)Math.Round(prices.Max() * factor), "");
        program.Costs[problem.OrderOf[arc.To]].Add((price, 1 / factor));
        program.IsPricedExactly &= isExact;
        foreach (var source in sources)
        {
            var lag = program.SumOver(arc.To, target => wait + grid.Up(TimeOf(source, target)));
            AddLag(made, lag, [program.Takes[source], .. bothTaken]);
            var paid = program.SumOver(arc.To, target => (long)Math.Round(PriceOf(source, target) * factor));
            model.Add(price == paid).OnlyEnforceIf(program.Takes[source]);
        }

        if (problem.Choices.Count > 0)
            model.Add(price == 0).OnlyEnforceIf(program.Takes[problem.SkipOf(arc.From)]);
    }
}
