namespace CMfgTwin.Formats;

/// <summary>
/// A results folder has its plan in up to three files, and a planner may have edited either of the spreadsheets.
/// </summary>
internal static class PlanFolder
{
    /// <summary>The spreadsheet that was edited, if one was, and otherwise plans.json.</summary>
    /// <exception cref="InputException">It cannot be told which is meant.</exception>
    public static string FileIn(string folder, Scenario scenario, ReadOptions options)
    {
        var stored = Path.Combine(folder, ResultFiles.Plans);
        string[] names = [ResultFiles.PlanTable, ResultFiles.Workbook];
        var sheets = names.Select(name => Path.Combine(folder, name)).Where(File.Exists).ToList();
        if (!File.Exists(stored))
        {
            return sheets is [var only]
                ? only
                : throw new Location(folder).Exception($"there is no {ResultFiles.Plans} here. Name a results folder or a file.");
        }

        var quietly = options with { Note = _ => { } };
        bool IsEdited(string path)
        {
            var plan = PlanFile.ReadSheet(path, scenario, quietly);
            if (plan.IsEdited is { } known)
                return known;
            if (PlanFile.Read(stored, scenario, quietly).Plans.Any(operations => IsSame(plan, operations)))
                return false;
            throw new Location(path).Exception($"this is another plan than in {ResultFiles.Plans}. Name the file that is meant.");
        }

        switch (sheets.Where(IsEdited).ToList())
        {
            case []:
                return stored;
            case [var edited]:
                options.Note($"{edited} was edited, so its plan counts. For the plan as it was, name {stored}.");
                return edited;
            default:
                throw new Location(folder).Exception(
                    $"both {ResultFiles.PlanTable} and {ResultFiles.Workbook} were edited. Name the file that is meant."
                );
        }
    }

    /// <summary>For a sheet that does not say what was written in it.</summary>
    private static bool IsSame(SheetPlan plan, IReadOnlyList<Operation> operations)
    {
        var stored = operations.ToLookup(operation => (operation.Order, operation.Step, operation.Service));
        bool IsStored(SheetStep step) =>
            stored[(step.Operation.Order, step.Operation.Step, step.Operation.Service)].Any(same => step.StartsAt(same.Start));
        return plan.Steps.Count == operations.Count && plan.Steps.All(IsStored);
    }
}
