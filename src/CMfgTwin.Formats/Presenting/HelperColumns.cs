namespace CMfgTwin.Formats;

/// <summary>The columns with, setup_with and batch of a list of operations. Each is there only if some row fills it.</summary>
internal sealed class HelperColumns
{
    private readonly (string Heading, Func<Operation, object?> CellOf)[] columns;

    public HelperColumns(IReadOnlyList<Operation> operations, Readout readout)
    {
        (string Heading, Func<Operation, object?> CellOf)[] all =
        [
            ("with", operation => Listed(operation.With.Select(readout.NameOf))),
            ("setup_with", operation => Listed(operation.SetupWith.Select(readout.NameOf))),
            ("batch", operation => operation.Batch),
        ];
        columns = Array.FindAll(all, column => operations.Any(operation => column.CellOf(operation) is not null));
    }

    public IEnumerable<string> Headings => columns.Select(column => column.Heading);

    /// <summary>For people to read. A plan also names who would help with a set-up that its step turns out not to need.</summary>
    public static IReadOnlyList<Operation> WithoutIdleHelpers(IReadOnlyList<Operation> operations, IEnumerable<Operation> setups)
    {
        var setUp = setups.Select(setup => (setup.Order, setup.Step, setup.Pass)).ToHashSet();
        bool HasSetup(Operation operation) => setUp.Contains((operation.Order, operation.Step, operation.Pass));
        return [.. operations.Select(operation => HasSetup(operation) ? operation : operation with { SetupWith = [] })];
    }

    public IEnumerable<object?> CellsOf(Operation operation) => columns.Select(column => column.CellOf(operation));

    private static string? Listed(IEnumerable<string> names) => string.Join(", ", names) is { Length: > 0 } text ? text : null;
}
