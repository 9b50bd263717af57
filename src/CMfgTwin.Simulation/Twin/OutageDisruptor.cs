using SimSharp;

namespace CMfgTwin.Simulation;

/// <summary>The processes that take services down, bring them back, and let them join and leave.</summary>
internal sealed class OutageDisruptor(ShopFloor floor)
{
    /// <summary>A step that outages have spoilt this often counts as one that can never finish on its service.</summary>
    private const int MostAttempts = 10_000;

    /// <summary>The same for a step that is longer than its service ever stays up. A re-plan may still move it meanwhile.</summary>
    internal const int MostHopelessAttempts = 20;

    private readonly Clock clock = floor.Clock;
    private readonly ShopState state = floor.State;
    private readonly Recurrence recurrence = new(floor);
    private readonly OutageKeys keys = new();
    private readonly Dictionary<StepState, int> spoiltSetups = [];
    private int turns;

    public void Begin()
    {
        var disruptions = state.Model.Scenario.Disruptions;
        var goingOn = KeyedDowntime.AllOf(state, keys);
        foreach (var (source, outage) in disruptions.Outages.Index())
            Schedule(source, outage, goingOn);
        foreach (var ongoing in goingOn)
        {
            var back = ongoing.Downtime.EndsByJoining ? JoinOf(ongoing.Downtime.Service) : ongoing.EndIn(floor.Future, clock.Now);
            if (back < Ticks.Never)
                clock.At(back, Phase.ServicesReturn, turns++).AddCallback(_ => Return(ongoing.Downtime));
        }

        foreach (var leave in disruptions.Leaves.Where(leave => Ticks.From(leave.At) >= clock.Now))
            clock.At(Ticks.From(leave.At), Phase.ServicesFail, turns++).AddCallback(_ => Leave(leave.Service));
    }

    private void Schedule(int source, Outage outage, KeyedDowntime[] goingOn)
    {
        var services = state.Model.Network.ServicesHitBy(outage);
        if (outage.EveryBusy is { } every)
        {
            foreach (var unit in services.SelectMany(service => state.UnitsOf(service).ToArray()))
                Wear(source, outage, every, floor.Machines[unit.Number]);
        }
        else
        {
            clock.Begin(Outages(outage, services, Rhythm.OfOutages(state, source, keys.TakeForTimed(outage), goingOn), turns++));
        }
    }

    private double JoinOf(int service)
    {
        var id = state.Model.Network.Services[service].Id;
        return Ticks.From(state.Model.Scenario.Disruptions.Joins.First(join => join.Service == id).At);
    }

    private void Leave(string id)
    {
        var service = state.Model.Network.ServiceNumbers[id];
        var absence = new Downtime(service, state.UnitsToFail(service, null), clock.Now, null) { IsAbsence = true };
        Fail(absence, Interruption.Finish, upTime: null);
    }

    private IEnumerable<Event> Outages(Outage outage, int[] services, Rhythm rhythm, int turn)
    {
        foreach (var (time, occurrence) in recurrence.Times(outage.Timing, rhythm))
        {
            yield return clock.At(time, Phase.ServicesFail, turn);
            var downtimes = Array.ConvertAll(services, service => new Downtime(
                service,
                state.UnitsToFail(service, outage.Units),
                clock.Now,
                outage.Duration
            ));
            foreach (var downtime in downtimes)
                Fail(downtime, outage.Interrupted, outage.Timing.Until is null ? outage.Timing.Every : null);
            if (outage.Duration is null)
                yield break;

            yield return clock.After(
                Ticks.From(floor.Future.Draw(outage.Duration, DrawKey.Repair(rhythm.Key, occurrence))),
                Phase.ServicesReturn,
                turn
            );
            Array.ForEach(downtimes, Return);
        }
    }

    /// <summary>The unit fails each time that it has worked for another drawn time since it was last repaired.</summary>
    private void Wear(int source, Outage outage, Estimate every, Machine machine)
    {
        var (unit, turn) = (machine.Unit, turns++);
        var key = keys.TakeForWear(state.Model.Network.Services[unit.Lane.Service].Id);
        var (life, occurrence) = Rhythm.OfWear(state, source, unit, key).LifeIn(floor.Future);
        var limit = unit.BusyBy(clock.Now) + life;

        void Watch()
        {
            if (unit.IsWorking && limit - unit.BusyBy(clock.Now) is var left && left <= machine.Length - unit.WorkedBy(clock.Now))
                clock.At(unit.WorkLane.EndOf(clock.Now, unit.Splits, left), Phase.ServicesFail, turn).AddCallback(FailIfWorn);
        }

        void FailIfWorn(Event due)
        {
            if (unit.BusyBy(clock.Now) < limit || clock.Now > Ticks.From(outage.Timing.Until ?? Ticks.Never))
                return;
            var downtime = new Downtime(unit.Lane.Service, [unit.Number], clock.Now, outage.Duration);
            limit = Ticks.Never;
            Fail(downtime, outage.Interrupted, outage.Timing.Until is null ? every : null);
            if (outage.Duration is null)
                return;
            clock
                .After(
                    Ticks.From(floor.Future.Draw(outage.Duration, DrawKey.Repair(key, occurrence))),
                    Phase.ServicesReturn,
                    turn
                )
                .AddCallback(_ =>
                {
                    Return(downtime);
                    limit = unit.BusyBy(clock.Now) + recurrence.Gap(every, key, ++occurrence);
                    Watch();
                });
        }

        machine.Works += Watch;
        Watch();
    }

    private void Fail(Downtime downtime, Interruption rule, Estimate? upTime)
    {
        var isNews = Array.Exists(downtime.Units, unit =>
            !state.Units[unit].IsDown || downtime.ExpectedEnd(clock.Now) > state.Units[unit].ExpectedBack(clock.Now)
        );
        floor.Emit(EventKind.ServiceDown, downtime);
        foreach (var unit in downtime.Units)
            isNews |= Interrupt(floor.Machines[state.Units[unit].Main.Number], downtime.Service, rule, upTime);
        if (isNews)
            floor.Tell(Triggers.ServiceDown);
    }

    /// <summary>The service that fails is the machine's own, or helps it. Returns whether its work has stopped.</summary>
    private bool Interrupt(Machine machine, int service, Interruption rule, Estimate? upTime)
    {
        if (machine.LongestStep is not { } step)
            return false;
        var isSetup = machine.Unit.Setup is not null;
        var wasPaused = machine.Unit.IsPaused;
        machine.Interrupt(rule);
        if (machine.Unit.IsTaken)
            return wasPaused != machine.Unit.IsPaused;

        var attempts = isSetup ? spoiltSetups[step] = spoiltSetups.GetValueOrDefault(step) + 1 : step.TimesSpoilt;
        var isHopeless = machine.Length > Ticks.From(upTime?.Maximum ?? Ticks.Never);
        if (attempts >= (isHopeless ? MostHopelessAttempts : MostAttempts))
            floor.GiveUp(step, service);

        // Its helpers are free now, and so are the units of the steps that were spoilt with it.
        if (floor.IsCoupled)
            floor.CheckAll();
        else
            floor.Check(machine.Station);
        return true;
    }

    private void Return(Downtime downtime)
    {
        floor.Emit(EventKind.ServiceUp, downtime);
        foreach (var machine in downtime.Units.Select(unit => floor.Machines[unit]).Where(machine => !machine.Unit.IsDown))
        {
            floor.Check(machine.Station);
            floor.Check(floor.Machines[machine.Unit.Main.Number].Station);
            floor.Tell(Triggers.ServiceUp);
        }

        if (downtime.EndsByJoining)
            ReviveShelvedOrders();
    }

    /// <summary>Those that still cannot be done are given up again when the shop reacts.</summary>
    private void ReviveShelvedOrders()
    {
        foreach (var order in state.Book.Open().FindAll(order => order.IsShelved))
        {
            floor.Emit(EventKind.OrderRevived, order);
            floor.Review(order);
            floor.Tell(Triggers.ExtraWork);
        }
    }
}
