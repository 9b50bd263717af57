namespace CMfgTwin.Live;

/// <summary>Finds the unit and the helpers of one step that is reported to start, and makes them free for it.</summary>
/// <param name="state">The shop.</param>
/// <param name="step">It is not under way.</param>
/// <param name="report">Its start.</param>
/// <param name="services">Of the shop.</param>
/// <param name="guesses">Of the shop.</param>
internal sealed class Assigner(ShopState state, StepState step, LiveEvent report, LiveServices services, GuessedHelpers guesses)
{
    private readonly Network network = state.Model.Network;
    private readonly UnitState[] units = services.UnitsOf(report.Service, report.Unit);
    private readonly string[] namedIds = [.. report.With?.Select(held => held.Service) ?? []];
    private readonly RecipeOption? planned = step.Option == StepState.Unplanned ? null : step.Planned;

    /// <summary>Of the helpers, those that are named with their numbers.</summary>
    private readonly UnitState[] namedUnits = [.. report.With?.SelectMany(held => NamedBy(held, services)) ?? []];

    /// <summary>Whether any outage counts as over, and not only one that has lasted its least time.</summary>
    private bool endsAnyOutage;

    /// <param name="isAccepted">Whether the report was accepted before, and so is true whatever has been heard since.</param>
    /// <param name="emit">Applies an event.</param>
    /// <exception cref="RefusalException">It cannot have started.</exception>
    public (Posting Posting, Triggers Triggers) Take(bool isAccepted, Action<ShopEvent> emit)
    {
        CheckNames();
        var found = Find();
        endsAnyOutage = isAccepted;
        var posting = found ?? Find() ?? throw RefusalException.Conflict(WhyNot());

        UnitState[] helpers = posting.Team?.Helpers ?? [];
        UnitState[] wanted = [posting.Unit, .. helpers];
        var triggers = Triggers.None;
        foreach (var unit in wanted)
            triggers |= Clear(unit, wanted, emit);
        if (helpers.Length > 0)
            guesses.Note(step, namedIds, namedUnits);
        return (posting, triggers);
    }

    private static UnitState[] NamedBy(HeldUnit held, LiveServices services)
    {
        var units = services.UnitsOf(held.Service, held.Unit);
        return held.Unit is null ? [] : units;
    }

    private void CheckNames()
    {
        var options = Array.FindAll(step.Step.Options, option => option.Service == units[0].Lane.Service);
        if (options.Length == 0)
        {
            var able = string.Join(", ", step.Step.Options.Select(option => network.Services[option.Service].Id).Distinct());
            throw new RefusalException(422, $"{report.Service} cannot do {step.Name()}. The scenario lets {able} do it.");
        }

        var choices = Array.ConvertAll(options, option => option.WorkHelpers());
        if (!Array.Exists(choices, helpers => helpers.Include(namedIds, network)))
            throw new RefusalException(422, NamedHelpers.Mismatch(namedIds, choices, step.Name(), network));
        if (namedUnits.Distinct().Count() < namedUnits.Length)
            throw new RefusalException(422, "\"with\" names one unit twice.");
    }

    /// <summary>A step joins a batch that has started with it. One that started earlier comes after the free units.</summary>
    private Posting? Find()
    {
        bool StartsWith(UnitState unit) =>
            unit.Start == state.Now || (step.Batch > 0 && unit.Step?.PlannedStart == step.PlannedStart);
        bool IsPlanned(UnitState unit) => planned is null || network.Lanes[planned.Lane] == unit.Lane;
        var batches = Array.FindAll(units, MayJoin);
        var free = units.Where(unit => ObstacleTo(unit) != Obstacle.Final).OrderBy(unit => (ObstacleTo(unit), !IsPlanned(unit)));
        var candidates = batches.Where(StartsWith).Concat(free).Concat(batches);
        return candidates.Select(PostingOn).FirstOrDefault(posting => posting is not null);
    }

    private bool MayJoin(UnitState unit) => IsBatch(unit) && !unit.IsPaused && MisfitIn(unit) is null;

    private static bool IsBatch(UnitState unit) => unit is { Lane.HasBatches: true, Setup: null, Step: not null };

    /// <summary>Why the step cannot be done with the batch on a unit, or null if it can.</summary>
    private string? MisfitIn(UnitState unit)
    {
        var members = unit.Steps.ToArray();
        var first = members[0];
        if (!step.Step.MayShareBatchWith(first.Planned, first.Step, first.Planned))
            return "they differ in their families, their attributes or \"split\"";
        return unit.Lane.HasRoomFor(members.Sum(member => member.Room) + step.Room) ? null : "there is no room";
    }

    private IEnumerable<(int Index, RecipeOption Item)> OptionsOn(UnitState unit) =>
        step
            .Step.Options.Index()
            .Where(entry => network.Lanes[entry.Item.Lane] == unit.Lane && entry.Item.WorkHelpers().Include(namedIds, network));

    /// <summary>Helpers that are not named are the planned ones if those are free, or else the first that are.</summary>
    private Posting? PostingOn(UnitState unit)
    {
        var postings =
            from entry in OptionsOn(unit)
            let option = entry.Item
            let helpers = TeamPicker.Pick(state, option, namedUnits, ObstacleTo)
            where helpers is not null
            orderby report.With is not null && helpers.Length > namedIds.Length,
                helpers.Select(ObstacleTo).DefaultIfEmpty().Max(),
                IsBatch(unit) && option.WorkLane.Hours != unit.WorkLane.Hours,
                helpers.Any(helper => helper.Lane.NextOpen(state.Now) > state.Now),
                entry.Index != step.Option,
                option.Lane == planned?.Lane && option.Position != planned.Position
            select new Posting(unit, entry.Index, helpers.Length == 0 ? null : new Team(option.WorkLane, helpers));
        return postings.FirstOrDefault();
    }

    /// <summary>Set-ups are not reported, so one of the scenario's state is over when a step needs a unit of it.</summary>
    private Obstacle ObstacleTo(UnitState unit)
    {
        if (!Array.TrueForAll(unit.Outages, MayBeOver))
            return Obstacle.Final;
        if (unit.Main is not { Setup: null, Step: { } work })
            return unit.IsDown ? Obstacle.Outage : Obstacle.None;
        if (ReportedWork.LostUnitOf(work) is not null)
            return Obstacle.LostWork;
        return guesses.PostingWithout(unit, [unit]) is null ? Obstacle.Final : Obstacle.WrongGuess;
    }

    private bool MayBeOver(Downtime outage) =>
        endsAnyOutage || state.Now >= outage.CountsFrom + Ticks.From(outage.Duration?.Minimum ?? Ticks.Never);

    private Triggers Clear(UnitState unit, UnitState[] wanted, Action<ShopEvent> emit)
    {
        if (MayJoin(unit))
            return Triggers.None;
        if (unit.Main is { Setup: null, Step: { } work } && ReportedWork.LostUnitOf(work) is { } lost)
            Spoilage.Spoil(lost, state.Now, emit);
        var triggers = services.SeeBack(unit);
        if (unit.Main.Setup is not null)
            emit(new ShopEvent(EventKind.SetupEnded, state.Now, unit.Main));
        if (unit.Helped is not { } helped)
            return triggers;

        var posting = guesses.PostingWithout(unit, wanted) ?? throw RefusalException.Conflict(Busy([unit]));
        emit(new ShopEvent(EventKind.StepAssigned, state.Now, helped) { Number = posting.Option });
        emit(new ShopEvent(EventKind.TeamChanged, state.Now, helped) { Team = posting.Team });
        return triggers | Triggers.ExtraWork;
    }

    private string WhyNot()
    {
        var open = Array.FindAll(units, unit => MayJoin(unit) || ObstacleTo(unit) != Obstacle.Final);
        if (open.Length > 0)
            return LackOfHelpers(open[0]);
        if (Array.Find(units, IsBatch) is { Step: { } first } batch && MisfitIn(batch) is { } misfit)
            return $"{step.Name()} cannot join the batch of {first.Name()} on {report.Service}: {misfit}. Report its end first.";
        return Unavailable(units);
    }

    private string LackOfHelpers(UnitState unit)
    {
        var eligible = OptionsOn(unit).SelectMany(entry => entry.Item.WorkHelpers());
        var lanes = eligible.Select(helper => network.Lanes[helper.Lane]).ToHashSet();
        var blocked = state.Units.Where(helper => lanes.Contains(helper.Lane) && ObstacleTo(helper) == Obstacle.Final);
        var causes = blocked.GroupBy(helper => helper.Lane.Service).Take(3).Select(each => Unavailable([.. each]));
        return string.Join(' ', causes.Prepend($"{step.Name()} cannot have its helpers."));
    }

    /// <summary>For units of one service.</summary>
    private string Unavailable(UnitState[] some) =>
        Array.Exists(some, unit => unit.Main is not { Setup: null, Step: not null })
            ? $"{network.Services[some[0].Lane.Service].Id} is down. Report service_up first."
            : Busy(some);

    private string Busy(UnitState[] some)
    {
        var work = string.Join(", ", some.Select(unit => (unit.Helped ?? unit.Step)?.Name()).Distinct());
        return $"{network.Services[some[0].Lane.Service].Id} is busy with {work}. Report its end first.";
    }
}
