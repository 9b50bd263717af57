namespace CMfgTwin.Simulation;

/// <summary>A plan as a list of instructions for the replay. Each step waits in a slot, which it frees for a later step.</summary>
internal sealed class ReplayProgram
{
    private readonly Stack<int> freeSlots = [];
    private readonly int[] slotOf;

    /// <summary>The order of the step that is being compiled.</summary>
    private readonly int current;

    public ReplayProgram(Plan plan)
    {
        var (problem, network) = (plan.Problem, plan.Problem.Model.Network);
        var options = plan.Solution.Options;
        slotOf = new int[problem.StepCount];
        Array.Fill(slotOf, Problem.None);
        SlotCount = problem.Orders.Length;
        CertainCosts = new double[problem.Orders.Length];
        Ratings = new Ratings[problem.Orders.Length];
        var instructions = new List<ReplayStep>();
        foreach (var step in plan.StepsTaken)
        {
            var (number, recipeStep) = (problem.OrderOf[step], problem.Steps[step].Step);
            current = number;
            var order = problem.Orders[number].Order;
            var chosen = recipeStep.Options[problem.RecipeOptionOf[options[step]]];
            var entry = problem.Arcs.Before(step).IsEmpty
                ? Move(order, recipeStep.Inbound[0], network.TripBetween(network.Origin, chosen.Place), step)
                : null;
            var onward = recipeStep
                .Outbound.Select(link =>
                {
                    if (order.Recipe.Links[link].To is not Link.Outside and var to)
                    {
                        var successor = problem.FirstStep[number] + to;
                        return Move(
                            order,
                            link,
                            network.TripBetween(chosen.Place, problem.PlaceOf[options[successor]]),
                            successor
                        );
                    }

                    return Move(order, link, network.TripBetween(chosen.Place, network.Destination), Problem.None) with
                    {
                        Slot = number,
                    };
                })
                .ToArray();
            instructions.Add(
                new ReplayStep(
                    order,
                    chosen,
                    DrawKey.StepTime(order, recipeStep),
                    slotOf[step],
                    entry,
                    onward,
                    plan.Times.Start[step]
                )
            );
            AddCost(chosen.Offer.Cost, DrawKey.StepCost(order, recipeStep), order.Terms.Quantity);
            CertainCosts[number] += chosen.Offer.FixedCost;
            Ratings[number] += problem.RatingsOf[options[step]];
            freeSlots.Push(slotOf[step]);
        }

        Steps = [.. instructions];
    }

    public ReplayStep[] Steps { get; }

    /// <summary>The first slots are the orders' completions.</summary>
    public int SlotCount { get; private set; }

    /// <summary>Per order.</summary>
    public double[] CertainCosts { get; }

    /// <summary>Per order.</summary>
    public Ratings[] Ratings { get; }

    public List<(int Order, Estimate Cost, DrawKey Key, double Pieces)> UncertainCosts { get; } = [];

    private ReplayMove Move(ShopOrder order, int link, Trip? trip, int target)
    {
        if (trip is not null)
            AddCost(trip.Cost, DrawKey.TripCost(order, order.Recipe.Links[link], 0), 1);
        var isFirst = target != Problem.None && slotOf[target] == Problem.None;
        if (isFirst)
            slotOf[target] = freeSlots.TryPop(out var free) ? free : SlotCount++;
        return new ReplayMove(
            trip?.Time,
            DrawKey.TripTime(order, order.Recipe.Links[link], 0),
            target == Problem.None ? target : slotOf[target],
            isFirst
        );
    }

    private void AddCost(Estimate cost, DrawKey key, double pieces)
    {
        if (cost.IsCertain)
            CertainCosts[current] += cost.Quantile(0.5) * pieces;
        else
            UncertainCosts.Add((current, cost, key, pieces));
    }
}

internal sealed record ReplayStep(
    ShopOrder Order,
    RecipeOption Option,
    DrawKey Key,
    int Slot,
    ReplayMove? Entry,
    ReplayMove[] Onward,
    double PlannedStart
);

/// <summary>A part's way into a slot. The first to arrive there replaces what an earlier step left behind.</summary>
internal sealed record ReplayMove(Estimate? Time, DrawKey Key, int Slot, bool IsFirst);
