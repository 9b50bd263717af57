namespace CMfgTwin.Core;

/// <summary>A plan by the names of its orders and steps, so that it can be stored, and adopted by a shop that has moved on. Times are in ticks.</summary>
/// <param name="IsReplan">False for the first plan, and for the plan in force made whole.</param>
/// <param name="Orders">Those that were open.</param>
/// <param name="Turns">Each after those that it waits for.</param>
internal sealed record PlanOutline(bool IsReplan, OrderIntent[] Orders, PlannedTurn[] Turns)
{
    public static PlanOutline Of(Plan plan)
    {
        var state = plan.Problem.State.Copy();
        OrderState[] orders = [.. state.Book.Open()];
        state.Apply(new ShopEvent(EventKind.PlanAdopted, state.Now, plan));
        return new PlanOutline(
            plan.Problem.IsReplan && !plan.IsKept,
            Array.ConvertAll(orders, order => new OrderIntent(
                order.Order.Id,
                order.Promised < Ticks.Never ? order.Promised : null,
                order.IsDeclined,
                [.. order.Order.Recipe.Forks.Select((_, fork) => order.Routes?[fork] ?? 0)]
            )),
            Array.ConvertAll(state.Plan.Sequence.ToArray(), step => PlannedTurn.Of(step, state.Model.Network))
        );
    }

    /// <summary>Puts in force what still applies. Pending steps that it does not hold are left without an option.</summary>
    public void AdoptIn(ShopState state, Func<string, OrderState?> orderOf)
    {
        foreach (var intent in Orders)
        {
            if (orderOf(intent.Id) is not { IsOpen: true } order)
                continue;
            foreach (var (fork, route) in intent.Routes.Index().Where(entry => order.Routes?.IsFree(entry.Index) == true))
                order.Routes?.Take(new Branch(fork, route), settles: false);
            order.Promised = intent.Promised;
            if (intent.IsDeclined)
                state.Apply(new ShopEvent(EventKind.OrderDeclined, state.Now, order));
        }

        var sequence = new List<StepState>();
        foreach (var turn in Turns)
        {
            var step = orderOf(turn.Order)?.Steps.FirstOrDefault(own => (own.Step.Id, own.Step.Pass) == (turn.Step, turn.Pass));
            if (step is null || (step.Status != StepStatus.Pending && ReportedWork.LostUnitOf(step) is null))
                continue;

            // A step under way stays where it is, since its service may yet be reported back.
            var option = Array.FindIndex(step.Step.Options, option => turn.Names(option, state.Model.Network));
            if (step.IsUnderWay)
            {
                step.StandIn = option;
            }
            else
            {
                state.Apply(new ShopEvent(EventKind.StepAssigned, state.Now, step) { Number = option });
                step.Batch = turn.Batch;
            }

            step.PlannedStart = turn.Start;
            step.FirstPlannedStart = state.Plan.First is null ? turn.Start : step.FirstPlannedStart;
            if (IsReplan || state.Plan.First is null)
                step.SolvedStart = turn.Start;
            sequence.Add(step);
        }

        foreach (
            var step in state
                .Book.Open()
                .SelectMany(order => order.Steps)
                .Where(step => step.Status == StepStatus.Pending)
                .Except(sequence)
        )
        {
            (step.Option, step.Batch) = (StepState.Unplanned, 0);
        }

        state.Plan.Follow(sequence, IsReplan, state.Now, Orders.Max(order => order.Promised) ?? 0);
    }
}

/// <summary>An order's planned completion, and its route at each of its forks.</summary>
internal sealed record OrderIntent(string Id, double? Promised, bool IsDeclined, int[] Routes);
