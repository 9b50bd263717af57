using SimSharp;

namespace CMfgTwin.Simulation;

/// <summary>One unit on the floor. It runs set-ups, steps and batches to their drawn ends, together with their helpers.</summary>
internal sealed class Machine
{
    private readonly ShopFloor floor;
    private readonly Event milestone;

    /// <summary>The drawn length of each member of its latest batch. Null on a service without batches.</summary>
    private readonly Dictionary<StepState, double>? memberLengths;

    /// <summary>
    /// When its first pieces or its end are due. Sim# cannot take an event back, so one at any other time is ignored.
    /// </summary>
    private double dueAt = Ticks.Never;
    private double pausedAt = double.NegativeInfinity;

    /// <summary>After so much work its step hands on first pieces. Never, if it has none left to hand on.</summary>
    private double firstWork = Ticks.Never;

    public Machine(ShopFloor floor, Station station, UnitState unit)
    {
        this.floor = floor;
        Station = station;
        Unit = unit;
        milestone = floor.Clock.CreateSignal(ReachMilestone);
        memberLengths = unit.Lane.HasBatches ? [] : null;
    }

    public Station Station { get; }

    public UnitState Unit { get; }

    /// <summary>In ticks: the drawn length of the latest work that it did or helped with.</summary>
    public double Length { get; private set; }

    /// <summary>
    /// When its own work is done, as things stand. While that is paused, it counts on the repair as first expected.
    /// </summary>
    public double WorkEnd { get; private set; }

    /// <summary>The step that its work is for. Of a batch, the one that takes longest.</summary>
    public StepState? LongestStep =>
        memberLengths is not null && Unit is { Setup: null, Step: not null }
            ? Unit.Steps.ToArray().MaxBy(step => memberLengths[step])
            : Unit.Step;

    /// <summary>Called whenever it starts to work or to help.</summary>
    public Action? Works { get; set; }

    private double Now => floor.Clock.Now;

    /// <summary>
    /// Puts a step on the unit, or into its batch. Its helpers must be free. <see cref="TakeOver"/> must follow.
    /// </summary>
    public void Load(StepState step)
    {
        var team = Team.ForWork(floor.State, step.Planned);
        floor.Emit(new ShopEvent(EventKind.StepStarted, Now, step) { Detail = Unit, Team = team });
    }

    /// <summary>The step's helpers must be free.</summary>
    public void SetUp(StepState step, Changeover setup)
    {
        floor.Emit(
            new ShopEvent(EventKind.SetupStarted, Now, step)
            {
                Detail = Unit,
                Team = Team.ForSetup(floor.State, step.Planned),
                Amount = floor.Future.Draw(setup.Terms.Cost, DrawKey.SetupCost(step.Order.Order, step.Step)),
            }
        );
        TakeOver();
    }

    /// <summary>Draws the length of the unit's work, given how long that has lasted, and works towards its end.</summary>
    public void TakeOver()
    {
        if (Unit.Step is not { } step)
            return;
        if (Unit.OvertimeUntil > Now)
            floor.Emit(EventKind.OvertimeEnded, Unit);
        Length = Unit.Setup is { } setup ? LengthOf(setup, step) : LengthOfWork(step);
        firstWork = step.MayOverlap && Unit.Setup is null ? Overlaps.FirstWorkOf(step, Length) : Ticks.Never;

        // Work that was under way at the beginning may be past that point.
        if (firstWork < Ticks.Never && Unit.WorkedBy(Now) >= firstWork && Unit.Start < Now)
            HandOnFirstPieces(step, Unit.TimeOfWork(firstWork, Now));
        if (Unit.IsPaused)
            NotePause();
        else
            Run();
    }

    public void Resume()
    {
        floor.Emit(EventKind.WorkResumed, Unit);
        Run();
        if (Unit is { Step: { MayOverlap: true } step, Setup: null })
            floor.Overlaps.NoteNewEnd(step);
    }

    /// <summary>An outage has hit its unit, or one of its helpers.</summary>
    public void Interrupt(Interruption rule)
    {
        if (Unit.Step is null || rule == Interruption.Finish)
            return;
        dueAt = Ticks.Never;
        if (rule == Interruption.Restart && !IsSpared())
        {
            Spoilage.Spoil(Unit, Now, happened => floor.Emit(happened));
            return;
        }

        if (!Unit.IsPaused)
        {
            pausedAt = Now;
            floor.Emit(EventKind.WorkPaused, Unit);
        }

        NotePause();
    }

    /// <summary>A batch that has lost its longest member ends sooner.</summary>
    public void ReviewBatch()
    {
        if (memberLengths is null || Unit.Setup is not null || LongestStep is not { } longest || memberLengths[longest] == Length)
            return;
        Length = memberLengths[longest];
        if (!Unit.IsPaused)
            Run();
    }

    /// <summary>For a step whose work is done: it ends once the last pieces of its parts are there.</summary>
    public void AwaitLastPieces(StepState step)
    {
        if (!Unit.IsPaused)
            ScheduleAt(floor.Overlaps.LastPiecesIfMade(step));
    }

    /// <summary>Outages of one instant all find the work as it was before them.</summary>
    private bool IsSpared() =>
        floor.State.Model.Scenario.Conventions.OutagesSparePausedWork
        && ((Unit.IsPaused && pausedAt < Now) || Unit.IsHeldByCalendar(Now));

    private double LengthOf(Changeover setup, StepState step)
    {
        var probability = floor.Future.Probability(DrawKey.SetupTime(step.Order.Order, step.Step));
        return Ticks.From(floor.Future.DrawBeyond(setup.Terms.Time, probability, Ticks.ToUnits(Unit.WorkedBy(Now))));
    }

    private double LengthOfWork(StepState first)
    {
        if (memberLengths is null)
            return LengthOf(first);
        memberLengths.Clear();
        foreach (var step in Unit.Steps)
            memberLengths[step] = LengthOf(step);
        return memberLengths.Values.Max();
    }

    private double LengthOf(StepState step)
    {
        var key = DrawKey.StepTime(step.Order.Order, step.Step, step.TimesFailed);
        if (step.Remainder is { } rest)
            return StepDraw.LengthWith(rest, floor.Future, floor.State.Model, key, Unit.WorkedBy(Now));
        var draw = new StepDraw(floor.Future, floor.State.Model, step.Planned, key, step.Pieces);
        return Unit.Start == Now ? draw.Length() : draw.LengthBeyond(Unit.WorkedBy(Now));
    }

    private void NotePause()
    {
        if (Unit.Step is { MayOverlap: true })
            WorkEnd = Unit.ExpectedAfter(Ticks.Later(0, Length - Unit.WorkedBy(Now)), Now);
    }

    private void Run()
    {
        WorkEnd = TimeOfWork(Length);
        ScheduleAt(firstWork == Ticks.Never ? WorkEnd : TimeOfWork(firstWork));
        Works?.Invoke();
        foreach (var helper in Unit.Helpers)
            floor.Machines[helper.Number].Help(Length);
    }

    private void Help(double length)
    {
        Length = length;
        Works?.Invoke();
    }

    private double TimeOfWork(double work) =>
        Ticks.Later(Now, Unit.WorkLane.EndOf(Now, Unit.Splits, Ticks.Later(0, work - Unit.WorkedBy(Now))));

    private void ScheduleAt(double time)
    {
        dueAt = time;
        if (time < Ticks.Never)
            floor.Clock.Schedule(milestone, time, Phase.OperationsEnd, Unit.Number);
    }

    private void ReachMilestone()
    {
        if (Now != dueAt || Unit.Step is not { } step)
            return;
        dueAt = Ticks.Never;
        if (firstWork < Ticks.Never)
        {
            HandOnFirstPieces(step, Now);
            ScheduleAt(WorkEnd);
        }
        else if (step.MayOverlap && Unit.Setup is null && floor.Overlaps.LastPiecesIfMade(step) > Now)
        {
            floor.Emit(EventKind.WorkStarved, Unit);
            AwaitLastPieces(step);
        }
        else
        {
            End(step);
        }
    }

    private void HandOnFirstPieces(StepState step, double at)
    {
        firstWork = Ticks.Never;
        floor.Overlaps.MakeFirstPieces(step, at);
    }

    private void End(StepState first)
    {
        if (Now > Unit.WorkLane.OutlastedAt)
            throw OutlastedHours.Error(floor.State.Model, Unit.WorkLane, first, "in a simulated future, ");
        floor.Check(Station);
        foreach (var helper in Unit.Helpers)
            floor.Check(floor.Machines[helper.Number].Station);
        if (Unit.Setup is not null)
            floor.Emit(EventKind.SetupEnded, Unit);
        while (Unit.Step is { } step)
            Finish(step);
    }

    /// <summary>Each member of a batch has its own inspection and its own cost.</summary>
    private void Finish(StepState step)
    {
        var (order, offer, future) = (step.Order.Order, step.Planned.Offer, floor.Future);
        var fails =
            step.Step.IsInspected
            && future.Pick([offer.Quality, 1 - offer.Quality], DrawKey.Inspection(order, step.Step, step.TimesFailed)) == 1
            && !future.IsNominal;
        var cost = offer.CostFor(future.Draw(offer.Cost, DrawKey.StepCost(order, step.Step, step.TimesFailed)), step.Pieces);
        if (fails && step.MayOverlap)
            floor.Overlaps.SpoilFollowers(step);
        floor.Emit(new ShopEvent(fails ? EventKind.StepFailed : EventKind.StepEnded, Now, step) { Amount = cost });
        floor.Tell(fails ? Triggers.ExtraWork : Triggers.StepEnded);
        floor.Made(step.Order, fails ? [] : step.Step.Outbound);
        if (!fails && step.MayOverlap)
            floor.Overlaps.NoteNewEnd(step);
    }
}
