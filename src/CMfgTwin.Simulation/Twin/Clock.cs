using SimSharp;

namespace CMfgTwin.Simulation;

/// <summary>What happens first at one instant. A re-plan, departures and starts follow when all of these are over.</summary>
internal enum Phase
{
    ProcessesBegin,
    OperationsEnd,
    PartsArrive,
    ServicesReturn,
    ServicesFail,
    OrdersArrive,
    OrdersChange,
    Alarms,
}

/// <summary>The Sim# event queue, in ticks. Sim# can reorder events of equal time and priority, so each has its own priority.</summary>
internal sealed class Clock(double start)
{
    private const int TurnsPerPhase = 1 << 26;

    private static readonly double LastTick = DateTime.MaxValue.Ticks * 0.99;

    private readonly SimSharp.Simulation simulation = new(new DateTime((long)start), randomSeed: 0);

    public double Now => simulation.Now.Ticks;

    public double Next => simulation.Peek().Ticks;

    /// <summary>Within its phase, an event with a lower turn goes first.</summary>
    public Event After(double delay, Phase phase, int turn)
    {
        if (Now + delay > LastTick)
        {
            throw new InputException(
                "",
                $"a replication runs past the time {Ticks.ToUnits(LastTick):0e0}. Use a larger time unit, or estimates with shorter tails."
            );
        }

        return simulation.Timeout(TimeSpan.FromTicks((long)delay), (int)phase * TurnsPerPhase + turn % TurnsPerPhase);
    }

    public Event At(double time, Phase phase, int turn) => After(Ticks.Later(0, time - Now), phase, turn);

    public void Begin(IEnumerable<Event> process) => simulation.Process(process, (int)Phase.ProcessesBegin);

    /// <summary>Lets all that is due now happen.</summary>
    public void FinishInstant()
    {
        while (simulation.Peek() == simulation.Now)
            simulation.Step();
    }

    public void Advance()
    {
        if (simulation.Peek() == DateTime.MaxValue)
            throw new InvalidOperationException("The twin has open orders and nothing to wait for.");
        simulation.Step();
    }
}
