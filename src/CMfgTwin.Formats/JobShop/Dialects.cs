namespace CMfgTwin.Formats;

/// <summary>Reads one instance in each of the job shop dialects.</summary>
internal static class Dialects
{
    /// <summary>Jobs and machines; then for each job its operations, and for each of those its choices of machine and time.</summary>
    public static JobShop Flexible(NumberReader numbers)
    {
        var (shop, jobCount) = Header(numbers);

        // A third number is the mean flexibility, or the vehicles.
        if (numbers.Next.Line == shop.At.Line && !numbers.IsAtEnd && numbers.IsLastOnLine)
            numbers.Time("the header's third number");
        Repeat(shop.Jobs, jobCount, job => new Job(
            numbers.Next,
            Repeat<JobOperation>([], numbers.Whole($"job {job}'s number of operations", 1), operation =>
                Choices(numbers, shop, $"job {job}, operation {operation}")
            )
        ));
        return shop;
    }

    /// <summary>Jobs and machines; then a line for each job, with a machine and a time for each operation.</summary>
    public static JobShop OrLibrary(NumberReader numbers)
    {
        var (shop, jobCount) = Header(numbers);
        if (numbers.Next.Line == shop.At.Line && !numbers.IsAtEnd)
            throw numbers.Next.Exception("expected the first job, on a line of its own.");
        Repeat(shop.Jobs, jobCount, job =>
            numbers.IsFirstOnLine || numbers.IsAtEnd
                ? new Job(
                    numbers.Next,
                    Repeat<JobOperation>([], shop.MachineCount, operation => new JobOperation(
                        numbers.Next,
                        [Choice(numbers, shop, $"job {job}, operation {operation}")]
                    ))
                )
                : throw numbers.Next.Exception(
                    $"job {job - 1} has more than {shop.MachineCount} operations here, or an earlier one has fewer."
                )
        );
        return shop;
    }

    /// <summary>Jobs, machines, seeds and bounds; then "Times" and "Machines", each with a row for each job.</summary>
    public static JobShop Taillard(NumberReader numbers)
    {
        var (shop, jobCount) = Header(numbers);
        while (numbers.Next.Line == shop.At.Line && !numbers.IsAtEnd)
            numbers.Time("a seed or a bound");
        numbers.Expect("Times");
        var times = Repeat<List<ScalarNode>>([], jobCount, job =>
            Repeat<ScalarNode>([], shop.MachineCount, operation => numbers.Time($"a time for job {job}, operation {operation}"))
        );
        numbers.Expect("Machines");
        Repeat(shop.Jobs, jobCount, job => new Job(
            times[job - 1][0].At,
            Repeat<JobOperation>([], shop.MachineCount, operation => new JobOperation(
                numbers.Next,
                [
                    new MachineChoice(
                        numbers.Next,
                        numbers.Whole($"a machine for job {job}, operation {operation}", 0, shop.MachineCount),
                        times[job - 1][operation - 1]
                    ),
                ]
            ))
        ));
        return shop;
    }

    /// <summary>Operations, arcs and machines; a line for each arc, perhaps with its job; then each operation's choices. Operations that arcs join form a job.</summary>
    public static JobShop Graph(NumberReader numbers)
    {
        var at = numbers.Next;
        var count = numbers.Whole("the number of operations", 1);
        var arcCount = numbers.Whole("the number of arcs", 0);
        var shop = new JobShop(at, numbers.Whole("the number of machines", 1, JobShop.MostMachines), []);
        var arcs = Repeat<(int From, int To)>([], arcCount, arc =>
        {
            if (!numbers.IsFirstOnLine)
                throw numbers.Next.Exception($"expected arc {arc}, on a line of its own.");
            var ends = (
                numbers.Whole($"where arc {arc} starts", 0, count - 1),
                numbers.Whole($"where arc {arc} ends", 0, count - 1)
            );
            if (!numbers.IsFirstOnLine && !numbers.IsAtEnd)
                numbers.Whole($"the job of arc {arc}", 0);
            return ends;
        });
        var operations = Repeat<JobOperation>([], count, operation => Choices(numbers, shop, $"operation {operation - 1}"));

        var leaders = Enumerable.Range(0, count).ToArray();
        int LeaderOf(int operation)
        {
            while (leaders[operation] != operation)
                operation = leaders[operation] = leaders[leaders[operation]];
            return operation;
        }

        foreach (var (from, to) in arcs)
            leaders[LeaderOf(to)] = LeaderOf(from);
        var before = arcs.ToLookup(arc => arc.To, arc => arc.From);
        var positions = new int[count];
        foreach (var job in Enumerable.Range(0, count).GroupBy(LeaderOf))
        {
            foreach (var (position, operation) in job.Index())
                positions[operation] = position;
            foreach (var operation in job)
            {
                operations[operation].After =
                    before[operation].Select(from => positions[from]).ToList() is var after
                    && after.SequenceEqual(positions[operation] == 0 ? [] : [positions[operation] - 1])
                        ? null
                        : after;
            }

            shop.Jobs.Add(new Job(operations[job.First()].At, [.. job.Select(operation => operations[operation])]));
        }

        return shop;
    }

    /// <summary>Jobs, machines and lines; for each job its operations and a due window; for each operation its number and low,likely,high on each machine.</summary>
    public static JobShop Fuzzy(NumberReader numbers)
    {
        var (shop, jobCount) = Header(numbers);
        if (!numbers.IsFirstOnLine)
            numbers.Whole("the number of lines", 0);
        Repeat(shop.Jobs, jobCount, job =>
        {
            var at = numbers.Next;
            var count = numbers.Whole($"job {job}'s number of operations", 1);
            var window = numbers.IsFirstOnLine ? null : numbers.Bracketed($"job {job}'s due window", 2);
            return new Job(at, Repeat<JobOperation>([], count, operation =>
                {
                    numbers.Whole($"the number of job {job}'s next operation", operation, operation);
                    return new JobOperation(
                        numbers.Next,
                        Repeat<MachineChoice>([], shop.MachineCount, machine => new MachineChoice(
                            numbers.Next,
                            machine,
                            numbers.Triple($"a time for job {job}, operation {operation}")
                        ))
                    );
                }))
            { Due = window?[1] };
        });

        // Lists of a number for each machine follow, whose meaning is not published.
        while (numbers.StartsWith('['))
            numbers.Bracketed("a number for each machine", shop.MachineCount);
        return shop;
    }

    /// <summary>A count in a file may lie, so the list grows only as items are read. They are numbered from 1.</summary>
    private static List<T> Repeat<T>(List<T> items, int count, Func<int, T> read)
    {
        while (items.Count < count)
            items.Add(read(items.Count + 1));
        return items;
    }

    private static (JobShop Shop, int JobCount) Header(NumberReader numbers)
    {
        var at = numbers.Next;
        var jobCount = numbers.Whole("the number of jobs", 1);
        return (new JobShop(at, numbers.Whole("the number of machines", 1, JobShop.MostMachines), []), jobCount);
    }

    private static JobOperation Choices(NumberReader numbers, JobShop shop, string operation) =>
        new(
            numbers.Next,
            Repeat<MachineChoice>([], numbers.Whole($"the number of machines for {operation}", 1), _ =>
                Choice(numbers, shop, operation)
            )
        );

    private static MachineChoice Choice(NumberReader numbers, JobShop shop, string operation) =>
        new(
            numbers.Next,
            numbers.Whole($"a machine for {operation}", 0, shop.MachineCount),
            numbers.Time($"a time for {operation}")
        );
}
