using SimSharp;

namespace CMfgTwin.Simulation;

/// <summary>One unit on the floor. It runs set-ups and steps to their drawn ends.</summary>
internal sealed class Machine
{
    private readonly ShopFloor floor;
    private readonly Event end;

    /// <summary>Sim# cannot take an event back, so an end that comes at any other time than this is ignored.</summary>
    private double endsAt = Ticks.Never;
    private double pausedAt = double.NegativeInfinity;

    public Machine(ShopFloor floor, Station station, UnitState unit)
    {
        this.floor = floor;
        Station = station;
        Unit = unit;
        end = floor.Clock.CreateSignal(End);
    }

    public Station Station { get; }

    public UnitState Unit { get; }

    /// <summary>In ticks: the drawn length of its latest work.</summary>
    public double Length { get; private set; }

    /// <summary>Called whenever it starts to work.</summary>
    public Action? Works { get; set; }

    public bool IsIdle => Unit is { Step: null, IsDown: false };

    private double Now => floor.Clock.Now;

    public void Start(StepState step)
    {
        floor.Emit(new ShopEvent(EventKind.StepStarted, Now, step) { Detail = Unit });
        TakeOver();
    }

    public void SetUp(StepState step, Changeover setup)
    {
        floor.Emit(
            new ShopEvent(EventKind.SetupStarted, Now, step)
            {
                Detail = Unit,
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
        Length = Unit.Setup is { } setup
            ? Ticks.From(
                floor.Future.DrawBeyond(
                    setup.Terms.Time,
                    floor.Future.Probability(DrawKey.SetupTime(step.Order.Order, step.Step)),
                    Ticks.ToUnits(Unit.WorkedBy(Now))
                )
            )
            : LengthOf(step);
        if (!Unit.IsPaused)
            Run();
    }

    public void Resume()
    {
        floor.Emit(EventKind.WorkResumed, Unit);
        Run();
    }

    public void Interrupt(Interruption rule)
    {
        if (Unit.Step is null || rule == Interruption.Finish)
            return;
        endsAt = Ticks.Never;
        if (rule == Interruption.Restart && !IsSpared())
        {
            floor.Emit(EventKind.WorkSpoilt, Unit);
        }
        else if (!Unit.IsPaused)
        {
            pausedAt = Now;
            floor.Emit(EventKind.WorkPaused, Unit);
        }
    }

    /// <summary>Outages of one instant all find the work as it was before them.</summary>
    private bool IsSpared() =>
        floor.State.Model.Scenario.Conventions.OutagesSparePausedWork
        && ((Unit.IsPaused && pausedAt < Now) || Unit.IsHeldByCalendar(Now));

    private double LengthOf(StepState step)
    {
        var key = DrawKey.StepTime(step.Order.Order, step.Step, step.TimesFailed);
        var draw = new StepDraw(floor.Future, floor.State.Model, step.Planned, key, step.Pieces);
        return Unit.Start == Now ? draw.Length() : draw.LengthBeyond(Unit.WorkedBy(Now));
    }

    private void Run()
    {
        endsAt = Ticks.Later(Now, Unit.Lane.EndOf(Now, Unit.Splits, Length - Unit.WorkedBy(Now)));
        floor.Clock.Schedule(end, endsAt, Phase.OperationsEnd, Unit.Number);
        Works?.Invoke();
    }

    private void End()
    {
        if (Now != endsAt || Unit.Step is not { } step)
            return;
        if (Now > Unit.Lane.OutlastedAt)
            throw OutlastedHours.Error(floor.State.Model, Unit.Lane, step, "in a simulated future, ");
        endsAt = Ticks.Never;
        floor.Check(Station);
        if (Unit.Setup is not null)
        {
            floor.Emit(EventKind.SetupEnded, Unit);
            return;
        }

        var (order, offer, future) = (step.Order.Order, step.Planned.Offer, floor.Future);
        var fails =
            step.Step.IsInspected
            && future.Pick([offer.Quality, 1 - offer.Quality], DrawKey.Inspection(order, step.Step, step.TimesFailed)) == 1
            && !future.IsNominal;
        var cost = offer.CostFor(future.Draw(offer.Cost, DrawKey.StepCost(order, step.Step, step.TimesFailed)), step.Pieces);
        floor.Emit(new ShopEvent(fails ? EventKind.StepFailed : EventKind.StepEnded, Now, step) { Amount = cost });
        floor.Tell(fails ? Triggers.ExtraWork : Triggers.StepEnded);
        floor.Made(step.Order, fails ? [] : step.Step.Outbound);
    }
}
