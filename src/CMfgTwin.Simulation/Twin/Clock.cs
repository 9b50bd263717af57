using SimSharp;

namespace CMfgTwin.Simulation;

/// <summary>What happens first at one instant. A re-plan, departures and starts follow when all of these are over.</summary>
internal enum Phase
{
    ProcessesBegin,
    OperationsEnd,
    PartsArrive,
    Deliveries,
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

    public double Now { get; private set; } = (long)start;

    public double Next => simulation.Peek().Ticks;

    /// <summary>Within its phase, an event with a lower turn goes first.</summary>
    public Event After(double delay, Phase phase, int turn) => simulation.Timeout(SpanOf(delay), PriorityOf(phase, turn));

    public Event At(double time, Phase phase, int turn) => After(Ticks.Later(0, time - Now), phase, turn);

    /// <summary>An event for <see cref="Schedule"/>. Unlike a timeout it can happen any number of times.</summary>
    public Event CreateSignal(Action action) => new Signal(simulation, action);

    public void Schedule(Event signal, double time, Phase phase, int turn) =>
        simulation.Schedule(SpanOf(Ticks.Later(0, time - Now)), signal, PriorityOf(phase, turn));

    public void Begin(IEnumerable<Event> process) => simulation.Process(process, (int)Phase.ProcessesBegin);

    /// <summary>Lets all that is due now happen.</summary>
    public void FinishInstant()
    {
        while (simulation.Peek() == simulation.Now)
            simulation.Step();
    }

    public void Advance()
    {
        var next = simulation.Peek();
        if (next == DateTime.MaxValue)
            throw new InvalidOperationException("The twin has open orders and nothing to wait for.");
        Now = next.Ticks;
        simulation.Step();
    }

    private static int PriorityOf(Phase phase, int turn) => (int)phase * TurnsPerPhase + turn % TurnsPerPhase;

    private static InputException Overrun() =>
        new(
            "",
            $"a replication runs past the time {Ticks.ToUnits(LastTick):0e0}. "
                + "Use a larger time unit, or estimates with shorter tails."
        );

    private TimeSpan SpanOf(double delay) => Now + delay > LastTick ? throw Overrun() : new TimeSpan((long)delay);

    private sealed class Signal(SimSharp.Simulation simulation, Action action) : Event(simulation)
    {
        public override void Process() => action();
    }
}
