using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>Tells a job shop file's dialect by its content, and turns it into the document that a scenario file would be.</summary>
internal static class JobShopFile
{
    private const string LoadStation = "load";

    private static readonly (ScenarioFormat Format, Func<NumberReader, JobShop> Read)[] All =
    [
        (ScenarioFormat.Fjs, Dialects.Flexible),
        (ScenarioFormat.OrLibrary, Dialects.OrLibrary),
        (ScenarioFormat.Taillard, Dialects.Taillard),
        (ScenarioFormat.Graph, Dialects.Graph),
        (ScenarioFormat.Fuzzy, Dialects.Fuzzy),
    ];

    /// <summary>A caption may stand above the numbers, but no key of a scenario.</summary>
    public static bool Recognises(string text, string source, ScenarioFormat? format)
    {
        if (format is not null || FileKinds.Of(source) is FileKind.Yaml or FileKind.Json)
            return format is not (null or ScenarioFormat.Yaml);
        var numbers = new NumberReader(text, source);
        numbers.SkipCaptions();
        return FileKinds.Of(source) == FileKind.FlexibleJobShop
            || (numbers.StartsWithNumber && !text.Contains("services", StringComparison.Ordinal));
    }

    public static Node Parse(string text, string source, ReadOptions options)
    {
        var shop = Read(text, source, options.Format, options.Instance);
        List<(string, Node)> keys =
        [
            (
                "services",
                new ListNode(shop.At, [.. Enumerable.Range(1, shop.MachineCount).Select(machine => Name(shop.At, "M", machine))])
            ),
            ("orders", Orders(shop, 1, null)),
        ];
        if (options.Layout is { } layout)
            keys.Add(("logistics", Logistics(layout, shop.MachineCount)));
        if (options.LateOrders is { } path)
        {
            var late = Read(TextFile.Read(path, options), path, null, null);
            if (late.MachineCount != shop.MachineCount)
            {
                throw late.At.Exception(
                    $"these orders are for {late.MachineCount} machines, but the shop has {shop.MachineCount}."
                );
            }

            var arrival = options.LateAt
                ?? throw new InputException("--late-at", "the file does not say when its late orders arrive. Give the time.");
            keys.Add(("disruptions", MapNode.Of(late.At, ("urgent_orders", Orders(late, shop.Jobs.Count + 1, arrival)))));
        }

        return MapNode.Of(shop.At, [.. keys]);
    }

    /// <summary>Every dialect is tried. If none fits, the error is that of the one that came furthest.</summary>
    private static JobShop Read(string text, string source, ScenarioFormat? format, int? instance)
    {
        var readings = Readings(text, source, format);
        var (shops, file) = (readings[0].Shops, new Location(source, 1, 1));
        if (readings.Count > 1)
        {
            var names = string.Join(" or as ", readings.Select(reading => reading.Format.Name()));
            throw file.Exception($"this can be read as {names}. Say which with --format.");
        }

        if (instance is null && shops.Count == 1)
            return shops[0];
        return shops.ElementAtOrDefault(instance - 1 ?? -1)
            ?? throw file.Exception(
                $"the file holds {Readout.Count(shops.Count, "instance")}. Pick one with --instance, counting from 1."
            );
    }

    /// <summary>Each dialect in which the text can be read. If there is none, the error of the one that got furthest.</summary>
    private static List<(ScenarioFormat Format, List<JobShop> Shops)> Readings(string text, string source, ScenarioFormat? format)
    {
        var isNamedFlexible = FileKinds.Of(source) == FileKind.FlexibleJobShop;
        var readings = new List<(ScenarioFormat Format, List<JobShop> Shops)>();
        var errors = new List<InputError>();
        foreach (var dialect in All.Where(dialect => dialect.Format == (format ?? dialect.Format)))
        {
            try
            {
                var holdsSeveral = dialect.Format is ScenarioFormat.Taillard or ScenarioFormat.OrLibrary;
                readings.Add((dialect.Format, Instances(new NumberReader(text, source), dialect.Read, holdsSeveral)));
                if (dialect.Format == ScenarioFormat.Fjs && isNamedFlexible)
                    break;
            }
            catch (InputException refusal)
            {
                errors.Add(refusal.Errors[0]);
            }
        }

        // A damaged flexible file may happen to read as another dialect, so its name has a say.
        var isPlausible = readings is [(ScenarioFormat.Fjs or ScenarioFormat.Taillard or ScenarioFormat.Fuzzy, _), ..];
        if (format is null && isNamedFlexible && !isPlausible)
        {
            var hint = readings.Count == 0 ? "" : $" If it is no .fjs file, add --format {readings[0].Format.Name()}.";
            throw new InputException([errors[0] with { Message = errors[0].Message + hint }]);
        }

        return readings.Count > 0
            ? readings
            : throw new InputException([errors.MaxBy(error => (error.Line, error.Column)) ?? errors[0]]);
    }

    /// <summary>Each further instance must stand under a caption.</summary>
    private static List<JobShop> Instances(NumberReader numbers, Func<NumberReader, JobShop> read, bool holdsSeveral)
    {
        numbers.SkipCaptions();
        var shops = new List<JobShop>();
        while (true)
        {
            shops.Add(read(numbers));
            var end = numbers.Next;
            if (holdsSeveral)
                numbers.SkipCaptions();
            if (!numbers.IsAtEnd && numbers.Next == end)
            {
                throw end.Exception(
                    $"there is more here, after the last of the {shops[^1].Jobs.Count} jobs. Check the number of jobs, and the counts in the last job."
                );
            }

            shops[^1].FindFirstMachine();
            if (numbers.IsAtEnd)
                return shops;
        }
    }

    private static ScalarNode Name(Location at, string prefix, double number) =>
        new(at, prefix + number.ToString(CultureInfo.InvariantCulture));

    private static ListNode Orders(JobShop shop, int firstNumber, double? arrival)
    {
        var shift = 1 - shop.FindFirstMachine();
        Node Option(MachineChoice choice)
        {
            var service = Name(choice.At, "M", choice.Machine + shift);
            return MapNode.Of(choice.At, ("service", service), ("time", choice.Time));
        }

        Node Step(JobOperation operation, int index)
        {
            var at = operation.At;
            var after = operation.After is { } positions
                ? new ListNode(at, [.. positions.Select(position => Name(at, "", position + 1))])
                : null;
            var options = new ListNode(at, [.. operation.Choices.Select(Option)]);
            return MapNode.Of(at, ("id", Name(at, "", index + 1)), ("after", after), ("options", options));
        }

        Node Order(Job job, int index)
        {
            var steps = new ListNode(job.At, [.. job.Operations.Select(Step)]);
            var at = arrival is { } time ? Name(job.At, "", time) : null;
            (string, Node?) due =
                arrival is { } from && job.Due is { } date
                    ? ("due_in", Name(date.At, "", Math.Max(0, double.Parse(date.Text, CultureInfo.InvariantCulture) - from)))
                    : ("due", job.Due);
            return MapNode.Of(job.At, ("id", Name(job.At, "J", firstNumber + index)), ("steps", steps), ("at", at), due);
        }

        return new ListNode(shop.At, [.. shop.Jobs.Select(Order)]);
    }

    /// <summary>Jobs start at the load station, and are complete where their last operation ends.</summary>
    private static MapNode Logistics(string path, int machineCount)
    {
        var numbers = new NumberReader(TextFile.Read(path, new ReadOptions()), path);
        var routes = new List<Node>();
        var at = numbers.Next;
        ScalarNode Place(int number) => number == 0 ? new ScalarNode(at, LoadStation) : Name(at, "M", number);
        for (var from = 0; from <= machineCount; from++)
        {
            if (!numbers.IsFirstOnLine && !numbers.IsAtEnd)
            {
                throw numbers.Next.Exception(
                    $"expected a new row here. A layout for {machineCount} machines has {machineCount + 1} rows of {machineCount + 1} times."
                );
            }

            for (var to = 0; to <= machineCount; to++)
            {
                if (numbers.Time($"the time from {Place(from).Text} to {Place(to).Text}") is var time && from != to)
                    routes.Add(MapNode.Of(time.At, ("from", Place(from)), ("to", Place(to)), ("time", time)));
            }
        }

        return numbers.IsAtEnd
            ? MapNode.Of(at, ("origin", Place(0)), ("routes", new ListNode(at, routes)))
            : throw numbers.Next.Exception($"there is more here than a layout for {machineCount} machines holds.");
    }
}
