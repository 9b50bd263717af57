using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>
/// Reads the classic flexible job shop format as the document that a scenario file would be: a line with the numbers of
/// jobs and machines, then for each job its number of operations, and for each of those its choices of machine and time.
/// </summary>
internal sealed class JobShopFile
{
    private const int MostMachines = 100_000;

    private readonly NumberReader numbers;
    private readonly List<(int Machine, Location At)> machinesUsed = [];

    private JobShopFile(string text, string source) => numbers = new NumberReader(text, source);

    public static bool Recognises(string text, string source) => Path.GetExtension(source).ToUpperInvariant() switch
    {
        ".FJS" => true,
        ".YAML" or ".YML" or ".JSON" => false,
        _ => new NumberReader(text, source).StartsWithNumber,
    };

    public static Node Parse(string text, string source) => new JobShopFile(text, source).ReadShop();

    private static MapNode Map(Location at, params (string Key, Node Value)[] entries) =>
        new(at, [.. entries.Select(entry => new Entry(new ScalarNode(at, entry.Key), entry.Value))]);

    private static ScalarNode Name(Location at, string prefix, int number) => new(at, prefix + number.ToString(CultureInfo.InvariantCulture));

    private MapNode ReadShop()
    {
        var header = numbers.Next;
        var (jobCount, machineCount) = (numbers.Whole("the number of jobs", 1), numbers.Whole("the number of machines", 1, MostMachines));
        // A third number is the mean flexibility, or the vehicles.
        if (numbers.Next.Line == header.Line && !numbers.IsAtEnd && numbers.IsLastOnLine) numbers.Time("the header's third number");

        var jobs = new List<Func<int, Node>>();
        while (jobs.Count < jobCount) jobs.Add(ReadJob(jobs.Count + 1, machineCount));
        if (!numbers.IsAtEnd) throw numbers.Next.Exception($"there is more here, after the last of the {jobCount} jobs. Check the number of jobs, and the counts in the last job.");

        var firstMachine = machinesUsed.Exists(use => use.Machine == 0) ? 0 : 1;
        if (firstMachine == 0 && machinesUsed.FindIndex(use => use.Machine == machineCount) is >= 0 and var last)
        {
            var zero = machinesUsed.First(use => use.Machine == 0).At;
            throw zero.Exception($"machine 0 stands here and machine {machineCount} in line {machinesUsed[last].At.Line}, but there are only {machineCount}. Count them from 0 or from 1 throughout.");
        }

        return Map(
            header,
            ("services", new ListNode(header, [.. Enumerable.Range(1, machineCount).Select(machine => Name(header, "M", machine))])),
            ("orders", new ListNode(header, [.. jobs.Select(job => job(1 - firstMachine))])));
    }

    /// <summary>Whether machines count from 0 shows only at the end, so a job waits for the amount to add to their numbers.</summary>
    private Func<int, Node> ReadJob(int job, int machineCount)
    {
        var at = numbers.Next;
        var steps = new List<(Location At, List<(int Machine, ScalarNode Time)> Choices)>();
        for (var count = numbers.Whole($"job {job}'s number of operations", 1); steps.Count < count;)
        {
            var (operation, choices) = ($"job {job}, operation {steps.Count + 1}", new List<(int Machine, ScalarNode Time)>());
            steps.Add((numbers.Next, choices));
            for (var choiceCount = numbers.Whole($"the number of machines for {operation}", 1); choices.Count < choiceCount;)
            {
                var machineAt = numbers.Next;
                machinesUsed.Add((numbers.Whole($"a machine for {operation}", 0, machineCount), machineAt));
                choices.Add((machinesUsed[^1].Machine, numbers.Time($"a time for {operation}")));
            }
        }

        Node Option((int Machine, ScalarNode Time) choice, int shift) => Map(choice.Time.At, ("service", Name(choice.Time.At, "M", choice.Machine + shift)), ("time", choice.Time));
        return shift => Map(at, ("id", Name(at, "J", job)), ("steps", new ListNode(at,
        [
            .. steps.Select((step, index) => Map(step.At, ("id", Name(step.At, "", index + 1)), ("options", new ListNode(step.At, [.. step.Choices.Select(choice => Option(choice, shift))])))),
        ])));
    }
}
