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
        var operations = plan.Operations.Select((operation, index) =>
        {
            var previous = last.GetValueOrDefault(operation.Order, -1);
            last[operation.Order] = index;
            return (operation.Service, Work: (index, previous, (operation.End ?? 0) - operation.Start));
        }).ToList();
        (count, this.spread) = (operations.Count, spread);
        machines = [.. operations.GroupBy(operation => operation.Service, operation => operation.Work).Select(machine => machine.ToArray())];
    }

    public double Makespan(int seed)
    {
        var simulation = new SimSharp.Simulation(seed, TimeSpan.FromHours(1));
        var done = new Event[count];
        for (var operation = 0; operation < count; operation++) done[operation] = new Event(simulation);
        foreach (var machine in machines) simulation.Process(Work(simulation, machine, done));
        simulation.Run();
        return simulation.NowD;
    }

    private IEnumerable<Event> Work(SimSharp.Simulation simulation, (int Operation, int Previous, double Time)[] machine, Event[] done)
    {
        foreach (var (operation, previous, time) in machine)
        {
            if (previous >= 0 && !done[previous].IsProcessed) yield return done[previous];
            yield return simulation.TimeoutD(simulation.RandTriangular(time * (1 - spread), time * (1 + spread), time));
            done[operation].Succeed();
        }
    }
}
