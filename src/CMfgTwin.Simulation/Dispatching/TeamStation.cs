namespace CMfgTwin.Simulation;

/// <summary>
/// A station under a rule, in a shop whose steps hold helpers, share batches or overlap.
/// It proposes its next step, and the <see cref="Foreman"/> says which station goes first.
/// </summary>
internal sealed class TeamStation(ShopFloor floor, Lane lane, Seating seating, Foreman foreman)
    : RuledStation(floor, lane, seating)
{
    /// <summary>The stations whose steps have found too few of its units idle.</summary>
    private readonly List<TeamStation> suitors = [];

    /// <summary>Set while it looks for steps that join the batch on this unit.</summary>
    private UnitState? filling;

    /// <summary>Null if no unit is idle, or no step can begin.</summary>
    public Proposal? Propose()
    {
        if (IdleCount == 0 || NextStep() is not { } step)
            return null;
        var rank = Seating.Rule.RankOf(step, Floor.State);
        var origin = Seating.Rule.OriginAt(Floor.Clock.Now);
        return new Proposal(this, step, step == SetUpFor, (rank.Key - origin) / rank.Divisor, Seating.TicketOf(step));
    }

    /// <summary>Starts the step that it has just proposed, or the set-up for it.</summary>
    public void Begin(StepState step)
    {
        TakeFreeHelpers(step);
        if (SetupFor(step) is { } setup)
        {
            SetUpFor = step;
            Machines[0].SetUp(step, setup);
            return;
        }

        SetUpFor = null;
        var machine = FirstIdle();
        machine.Load(step);
        if (Lane.HasBatches)
            Fill(machine);
        machine.TakeOver();
    }

    protected override void StartSteps(int idle)
    {
        if (idle == 0)
            return;
        foreman.Consider(this);
        suitors.ForEach(foreman.Consider);
        suitors.Clear();
    }

    protected override bool CanGoOn(StepState step) => OptionToBegin(step) != StepState.Unplanned;

    protected override bool CanBegin(StepState step) => (filling is not null || MayGoNext(step)) && CanGoOn(step);

    /// <summary>
    /// While the step that it is set up for waits for its helpers, the unit is not set up for another.
    /// Steps whose helpers take turns might otherwise undo each other's set-ups for ever.
    /// </summary>
    private bool MayGoNext(StepState step) => !IsShunned(step) && (SetupFor(step) is null || !KeepsSetup());

    private bool KeepsSetup() =>
        SetUpFor is { } step
        && Seating.WaitsIn(Queue, step)
        && step.Planned.Helpers.Length > 0
        && Machines[0].Unit.Family == -step.Step.Family
        && Floor.State.HasItsParts(step);

    /// <summary>A rule never waits to fill a batch. The steps that are ready and fit join it by rank.</summary>
    private void Fill(Machine machine)
    {
        filling = machine.Unit;
        while (true)
        {
            Seating.Refresh();
            if (Queue.Next(Seating.Rule.OriginAt(Floor.Clock.Now)) is not { } step)
                break;
            TakeFreeHelpers(step);
            machine.Load(step);
        }

        filling = null;
    }

    private void TakeFreeHelpers(StepState step)
    {
        var option = OptionToBegin(step);
        if (option != step.Option)
            Floor.Emit(new ShopEvent(EventKind.StepAssigned, Floor.Clock.Now, step) { Number = option });
    }

    /// <summary>
    /// The option that it has, or else the first that differs only in its helpers, under which it can begin now.
    /// </summary>
    private int OptionToBegin(StepState step)
    {
        var (options, own) = (step.Step.Options, step.Planned);
        if (CanBeginUnder(step, own))
            return step.Option;
        for (var number = 0; own.Helpers.Length > 0 && number < options.Length; number++)
        {
            var other = options[number];
            if (number != step.Option && (other.Lane, other.Position) == (own.Lane, own.Position) && CanBeginUnder(step, other))
                return number;
        }

        return StepState.Unplanned;
    }

    private bool CanBeginUnder(StepState step, RecipeOption option)
    {
        // A helper that is gone is never idle. It is asked all the same, since it may be one that has yet to join.
        if (option.IsBarred || (filling is not null && !FitsInto(filling, step, option)))
            return false;
        if (filling is null && SetupFor(step) is { } setup)
            return CanSetUpUnder(step, option, setup);
        return HasHelpers(option, isSetup: false) && CouldWork(step, option);
    }

    /// <summary>
    /// A set-up begins only once its step could. But if it has hours of its own, the step need not fit a shift just then:
    /// one that must not be split might never do so while those who set up are there.
    /// </summary>
    private bool CanSetUpUnder(StepState step, RecipeOption option, Changeover setup)
    {
        if (!HasHelpers(option, isSetup: true))
            return false;
        var hasOwnHours = option.SetupLane.Hours != option.WorkLane.Hours;
        var isReady = hasOwnHours ? HasCome(Floor.Readiness.ReadyTime(step, option.WorkLane)) : CouldWork(step, option);
        return isReady && HasCome(option.SetupLane.FirstStart(Floor.Clock.Now, splits: true, setup.TimeAt(Level.Nominal)));
    }

    private bool CouldWork(StepState step, RecipeOption option) =>
        HasCome(Floor.Readiness.EarliestStart([step], option.WorkLane, Floor.Clock.Now));

    private bool FitsInto(UnitState unit, StepState step, RecipeOption option)
    {
        var room = step.Room;
        foreach (var member in unit.Steps)
            room += member.Room;
        var first = unit.Steps[0];
        return Lane.HasRoomFor(room) && step.Step.MayShareBatchWith(option, first.Step, first.Planned);
    }

    /// <summary>If not, it is considered again when one that is missing has an idle unit.</summary>
    private bool HasHelpers(RecipeOption option, bool isSetup)
    {
        foreach (var helper in option.Helpers)
        {
            var station = foreman.Stations[helper.Lane];
            if (station.IdleCount >= Team.CountIn(helper.Lane, option, isSetup))
                continue;
            if (!station.suitors.Contains(this))
                station.suitors.Add(this);
            return false;
        }

        return true;
    }
}
