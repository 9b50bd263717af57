namespace CMfgTwin.Formats;

/// <summary>A job shop as any dialect gives it. Machines are numbered as in the file.</summary>
internal sealed record JobShop(Location At, int MachineCount, List<Job> Jobs)
{
    public const int MostMachines = 100_000;

    /// <summary>No header tells whether machines count from 0 or from 1, so the numbers that are used must.</summary>
    public int FindFirstMachine()
    {
        var choices = Jobs.SelectMany(job => job.Operations.SelectMany(operation => operation.Choices)).ToList();
        if (choices.Find(choice => choice.Machine == 0) is not { } zero)
            return 1;
        return choices.Find(choice => choice.Machine == MachineCount) is not { } last
            ? 0
            : throw zero.At.Exception(
                $"machine 0 stands here and machine {MachineCount} in line {last.At.Line}, but there are only {MachineCount}. Count them from 0 or from 1 throughout."
            );
    }
}

internal sealed record Job(Location At, List<JobOperation> Operations)
{
    public ScalarNode? Due { get; init; }
}

internal sealed record JobOperation(Location At, List<MachineChoice> Choices)
{
    /// <summary>The positions in its job of those that it follows, or null for the one before it.</summary>
    public List<int>? After { get; set; }
}

internal sealed record MachineChoice(Location At, int Machine, Node Time);
