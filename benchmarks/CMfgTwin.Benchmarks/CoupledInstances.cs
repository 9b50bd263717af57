using System.Globalization;
using System.Text.Json;

namespace CMfgTwin.Benchmarks;

/// <summary>
/// Public shops with operators, workers or no waiting, as scenarios in JSON. Each set's FORMAT.md tells its files.
/// </summary>
internal static class CoupledInstances
{
    /// <summary>A job shop in which each step also takes one of some equal operators.</summary>
    public static string WithOperators(string file, int operators)
    {
        var numbers = new Numbers(file);
        var (jobs, machines) = (numbers.Next(), numbers.Next());
        object Option() => new { service = $"M{numbers.Next() + 1}", time = numbers.Next(), with = (string[])["operators"] };
        object Step(int step) => new { id = $"O{step}", options = (object[])[Option()] };
        var orders = Many(jobs, job => new { id = $"J{job}", steps = Many(machines, Step) });
        return Scenario([.. Many(machines, machine => $"M{machine}"), new { id = "operators", capacity = operators }], orders);
    }

    /// <summary>A flexible job shop in which a step's time depends on its machine and its worker.</summary>
    public static string WithWorkers(string file)
    {
        var numbers = new Numbers(file);
        var (jobs, machines, workers) = (numbers.Next(), numbers.Next(), numbers.Next());
        object Option(int machine, int worker) =>
            new { service = $"M{machine}", with = (string[])[$"W{worker}"], time = numbers.Next() };
        object[] OptionsOn(int machine) => Many(numbers.Next(), _ => Option(machine, numbers.Next()));
        object[] Options() => [.. Enumerable.Range(0, numbers.Next()).SelectMany(_ => OptionsOn(numbers.Next()))];
        object Step(int step) => new { id = $"O{step}", options = Options() };
        var orders = Many(jobs, job => new { id = $"J{job}", steps = Many(numbers.Next(), Step) });
        return Scenario([.. Many(machines, machine => $"M{machine}"), .. Many(workers, worker => $"W{worker}")], orders);
    }

    /// <summary>A flow shop in which each step starts as the one before it ends.</summary>
    public static string WithoutWaits(string file)
    {
        var numbers = new Numbers(file);
        var (jobs, machines) = (numbers.Next(), numbers.Next());
        object Step(int step)
        {
            object[] options = [new { service = $"M{step}", time = numbers.Next() }];
            return step < machines ? new { id = $"O{step}", options, max_wait = 0 } : new { id = $"O{step}", options };
        }

        var orders = Many(jobs, job => new { id = $"J{job}", steps = Many(machines, Step) });
        return Scenario(Many(machines, machine => $"M{machine}"), orders);
    }

    /// <summary>They are numbered from 1.</summary>
    private static object[] Many(int count, Func<int, object> make) => [.. Enumerable.Range(1, count).Select(make)];

    private static string Scenario(object[] services, object[] orders) =>
        JsonSerializer.Serialize(new { version = 1, services, orders });

    /// <summary>A file's whole numbers, one after another.</summary>
    private sealed class Numbers(string file)
    {
        private readonly Queue<string> words = new(
            File.ReadLines(file)
                .Where(line => !line.StartsWith('#'))
                .SelectMany(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
        );

        public int Next() => int.Parse(words.Dequeue(), CultureInfo.InvariantCulture);
    }
}
