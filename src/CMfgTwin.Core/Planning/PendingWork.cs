using System.Runtime.InteropServices;

namespace CMfgTwin.Core;

/// <summary>
/// The steps that some plan could still take, numbered order by order, with the arcs between them.
/// <see cref="OptionTable"/> adds their options, and <see cref="Problem"/> says what each member means.
/// </summary>
internal sealed class PendingWork
{
    /// <summary>One for each of the constants of <see cref="Arc"/>.</summary>
    private static readonly Handover[] PlainHandovers = [Handover.Plain, Handover.Plain, Handover.Plain];

    /// <summary>For every step of the open orders, pending or not, its number or none.</summary>
    private readonly int[] numbers;

    /// <summary>For each order, where its steps begin in <see cref="numbers"/>.</summary>
    private readonly int[] offsets;
    private List<Handover>? handovers;

    public PendingWork(ShopState state)
    {
        Orders = [.. state.Book.Open()];
        offsets = new int[Orders.Length + 1];
        for (var order = 0; order < Orders.Length; order++)
            offsets[order + 1] = offsets[order] + Orders[order].Steps.Length;

        numbers = new int[offsets[^1]];
        FirstStep = new int[Orders.Length + 1];
        for (var order = 0; order < Orders.Length; order++)
            FirstStep[order + 1] = Choices.Add(order, Orders[order], state, FirstStep[order], NumbersOf(order));

        var count = FirstStep[^1];
        Steps = new StepState[count];
        OrderOf = new int[count];
        RecipeStepOf = new int[count];
        FamilyOf = new int[count];
        Splits = new bool[count];
        RatedSteps = new int[Orders.Length];
        for (var order = 0; order < Orders.Length; order++)
            ListSteps(order);
        Arcs = ListArcs(state);
        Handovers = handovers is null ? PlainHandovers : [.. handovers];
        PlannedSequence = Number(state.Plan.Sequence);
    }

    public OrderState[] Orders { get; }

    public Traits Traits { get; private set; }

    public Choices Choices { get; } = new();

    public int[] FirstStep { get; }

    public StepState[] Steps { get; }

    public int[] OrderOf { get; }

    public int[] RecipeStepOf { get; }

    public int[] FamilyOf { get; }

    public bool[] Splits { get; }

    public int[] RatedSteps { get; }

    public Precedence Arcs { get; }

    public Handover[] Handovers { get; }

    public int[] PlannedSequence { get; }

    private Span<int> NumbersOf(int order) => numbers.AsSpan(offsets[order]..offsets[order + 1]);

    private void ListSteps(int order)
    {
        var all = Orders[order].Steps;
        var numberOf = NumbersOf(order);
        var rated = 0;
        for (var index = 0; index < all.Length; index++)
        {
            var step = all[index];
            var number = numberOf[index];
            if (number != Problem.None || step.Status != StepStatus.Dormant)
                rated++;
            if (number == Problem.None)
                continue;
            Steps[number] = step;
            OrderOf[number] = order;
            RecipeStepOf[number] = index;
            FamilyOf[number] = step.Step.Family;
            Splits[number] = step.Step.Splits;
        }

        RatedSteps[order] = rated;
        Traits |= Orders[order].Order.Traits;
    }

    private Precedence ListArcs(ShopState state)
    {
        var arcs = new List<Arc>(Steps.Length);
        var plainWay = state.Model.Network.HasTransport ? Arc.ByTrip : Arc.Direct;
        for (var step = 0; step < Steps.Length; step++)
        {
            var parts = Steps[step].Order.Parts;
            var offset = offsets[OrderOf[step]];
            foreach (var link in Steps[step].Step.Inbound)
            {
                var part = parts[link];
                if (!part.MayBeNeeded || part.Maker is null)
                    continue;
                var maker = numbers[offset + part.Maker.Index];
                if (maker != Problem.None)
                    arcs.Add(new Arc(maker, step, ReferenceEquals(part.Handover, Handover.Plain) ? plainWay : WayOf(part)));
            }

            if (Steps[step].Order.Order.Traits.HasFlag(Traits.Supplies))
                AddAwaitedOrders(arcs, step, state.Stockroom);
        }

        return new Precedence(Steps.Length, CollectionsMarshal.AsSpan(arcs));
    }

    private int WayOf(PartState part)
    {
        handovers ??= [.. PlainHandovers];
        handovers.Add(part.Handover);
        return handovers.Count - 1;
    }

    private void AddAwaitedOrders(List<Arc> arcs, int step, Stockroom stockroom)
    {
        foreach (var order in stockroom.OrdersAwaitedBy(Steps[step]))
        {
            for (var last = FirstStep[order.OpenPosition]; last < FirstStep[order.OpenPosition + 1]; last++)
            {
                if (Figures.DeliveryOf(Steps[last]) is null)
                    continue;
                arcs.Add(new Arc(last, step, Arc.BetweenOrders));
                Traits |= Traits.Links;
            }
        }
    }

    private int[] Number(ReadOnlySpan<StepState> sequence)
    {
        var planned = new int[Math.Min(sequence.Length, Steps.Length)];
        var count = 0;
        foreach (var step in sequence)
        {
            if (step is { Status: StepStatus.Pending, Option: not StepState.Unplanned })
                planned[count++] = numbers[offsets[step.Order.OpenPosition] + step.Index];
        }

        Array.Resize(ref planned, count);
        return planned;
    }
}
