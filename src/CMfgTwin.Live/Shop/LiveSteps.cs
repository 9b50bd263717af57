namespace CMfgTwin.Live;

/// <summary>What the shop reports of its steps: their starts and their ends.</summary>
internal sealed class LiveSteps(ShopState state, Action<ShopEvent> emit, LiveServices services, LiveSteps? other)
{
    private readonly GuessedHelpers guesses = new(state, other?.guesses);

    /// <param name="order">It is open.</param>
    /// <param name="report">Of one of its steps.</param>
    /// <param name="isAccepted">Whether that was accepted before, and so is true whatever has been heard since.</param>
    public Triggers Start(OrderState order, LiveEvent report, bool isAccepted)
    {
        var passes = PassesOf(order, report);
        var lane = state.Model.Network.LaneOf(services.NumberOf(report.Service));
        var step = passes.Find(pass => MayStart(pass, lane)) ?? throw RefusalException.Conflict(WhyNoneStarts(passes, lane));

        // Work that waited for a repair begins anew elsewhere.
        if (step is { Status: StepStatus.Paused, Start.Unit: { } stuck })
            Spoilage.Spoil(stuck, state.Now, emit);
        var planned = step.Option == StepState.Unplanned ? null : step.Planned;
        var lacked = LacksPlan(order);
        var (posting, triggers) = new Assigner(state, step, report, services, guesses).Take(isAccepted, emit);
        ReportedWork.Start(state, step, posting, state.Now, paysTrips: true, emit);

        var hasMoved = planned is not null && !ServicesOf(planned).SequenceEqual(ServicesOf(step.Planned));
        var hasLeftRoute = !lacked && (planned is null || LacksPlan(order));
        return hasMoved || hasLeftRoute ? triggers | Triggers.ExtraWork : triggers;
    }

    public Triggers End(OrderState order, LiveEvent report)
    {
        var passes = PassesOf(order, report);
        var step = passes.Find(pass => pass.IsUnderWay) ?? throw RefusalException.Conflict(WhyNoneEnds(passes));
        if (report.Service is not null && services.NumberOf(report.Service) != step.Planned.Service)
            throw RefusalException.Conflict($"{step.Name()} runs on {state.Model.Network.Services[step.Planned.Service].Id}.");
        if (PartsOf(step).FirstOrDefault(part => part.Maker is { IsUnderWay: true })?.Maker is { } maker)
            throw RefusalException.Conflict($"{step.Name()} waits for the last pieces of {maker.Name()}. Report its end first.");

        guesses.Forget(step);
        var cost = report.Cost ?? ReportedWork.NominalCost(step);
        if (!report.Failed)
        {
            ReportedWork.End(step, state.Now, cost, emit);
            return Triggers.StepEnded;
        }

        Spoilage.SpoilFollowers(step, state.Now, emit);
        emit(new ShopEvent(EventKind.StepFailed, state.Now, step) { Amount = cost });
        return Triggers.ExtraWork;
    }

    private static bool MayStart(StepState step, Lane lane) =>
        step.Status is StepStatus.Pending or StepStatus.Dormant or StepStatus.Paused
        && ReportedWork.RoutesInto(step, lane) is not null;

    private static bool LacksPlan(OrderState order) =>
        Array.Exists(order.Steps, step => step is { Status: StepStatus.Pending, Option: StepState.Unplanned });

    private static IEnumerable<int> ServicesOf(RecipeOption option) =>
        option.WorkHelpers().Select(helper => helper.Service).Prepend(option.Service);

    private static IEnumerable<PartState> PartsOf(StepState step) =>
        step.Step.Inbound.Select(link => step.Order.Parts[link]).Where(part => part.IsNeeded);

    private static List<StepState> PassesOf(OrderState order, LiveEvent report)
    {
        bool IsNamed(StepState step) =>
            step.Step.Id == report.Step && (report.Pass is null || report.Pass == (step.Step.Pass ?? 1));
        return order.Steps.Where(IsNamed).ToList() is { Count: > 0 } passes
            ? passes
            : throw RefusalException.Unknown(
                $"{(report.Pass is null ? "" : "such pass of a ")}step of {order.Order.Id} named",
                report.Step,
                order.Steps.Select(step => step.Step.Id).Distinct()
            );
    }

    private static string WhyNoneStarts(List<StepState> passes, Lane lane)
    {
        if (passes.Find(pass => pass.IsUnderWay) is { } running)
            return $"{running.Name()} is running already.";
        if (passes.Find(pass => pass.Status != StepStatus.Done) is not { } next)
            return $"{passes[0].Name()} is done already.";
        return PartsOf(next).FirstOrDefault(part => !ReportedWork.MayBeMade(part, lane))?.Maker is { } maker
            ? $"{next.Name()} waits for {maker.Name()}, which has not ended. Report that first."
            : $"{next.Name()} is not on the route that the order has taken.";
    }

    private static string WhyNoneEnds(List<StepState> passes) =>
        passes.TrueForAll(pass => pass.Status == StepStatus.Done)
            ? $"{passes[0].Name()} is done already."
            : $"{passes[0].Name()} has not started by then. Report its start first.";
}
