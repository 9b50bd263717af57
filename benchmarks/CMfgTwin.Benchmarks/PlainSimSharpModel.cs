using SimSharp;

namespace CMfgTwin.Benchmarks;

/// <summary>A job shop plan as one would model it in Sim# by hand: a process for each machine, and an event for each operation.</summary>
internal sealed class PlainSimSharpModel
{
    private readonly (int Operation, int Previous, double Time)[][] machines;
    private readonly int count;
    private readonly double spread;

    public PlainSimSharpModel(Plan plan, double spread)
    {
        var last = new Dictionary<string, int>();
        var operations = plan
            .Operations.Select(
                (operation, index) =>
                {
                    var previous = last.GetValueOrDefault(operation.Order, -1);
                    last[operation.Order] = index;
                    return (operation.Service, Work: (index, previous, (operation.End ?? 0) - operation.Start));
                }
            )
            .ToList();
        (count, this.spread) = (operations.Count, spread);
        machines =
        [
            .. operations
                .GroupBy(operation => operation.Service, operation => operation.Work)
                .Select(machine => machine.ToArray()),
        ];
    }

    /// <summary>The means of each machine's exponential times up and down, if it fails.</summary>
    public (double Up, double Down)? Outages { get; init; }

    public double Makespan(int seed)
    {
        var simulation = new SimSharp.Simulation(seed, TimeSpan.FromHours(1));
        var done = new Event[count];
        var backAt = new double[machines.Length];
        var makespan = 0.0;
        var working = machines.Length;
        for (var operation = 0; operation < count; operation++)
            done[operation] = new Event(simulation);

        IEnumerable<Event> Work(int machine)
        {
            foreach (var (operation, previous, time) in machines[machine])
            {
                while (previous >= 0 && !done[previous].IsProcessed)
                {
                    yield return done[previous];
                    if (Outages is not null)
                        simulation.ActiveProcess.HandleFault();
                }

                for (var left = simulation.RandTriangular(time * (1 - spread), time * (1 + spread), time); left > 0;)
                {
                    var start = Math.Max(simulation.NowD, backAt[machine]);
                    yield return simulation.TimeoutD(start - simulation.NowD + left);
                    left =
                        Outages is not null && simulation.ActiveProcess.HandleFault()
                            ? left - Math.Max(0, simulation.NowD - start)
                            : 0;
                }

                done[operation].Succeed();
            }

            (makespan, working) = (simulation.NowD, working - 1);
        }

        IEnumerable<Event> Fail(int machine, Process work, double up, double down)
        {
            while (working > 0)
            {
                yield return simulation.TimeoutD(Math.Max(0, backAt[machine] - simulation.NowD) + simulation.RandExponential(up));
                backAt[machine] = simulation.NowD + simulation.RandExponential(down);
                if (work.IsAlive)
                    work.Interrupt();
            }
        }

        for (var machine = 0; machine < machines.Length; machine++)
        {
            if (simulation.Process(Work(machine)) is var work && Outages is var (up, down))
                simulation.Process(Fail(machine, work, up, down));
        }

        simulation.Run();
        return makespan;
    }
}
