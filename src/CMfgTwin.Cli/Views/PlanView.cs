using static System.FormattableString;

namespace CMfgTwin.Cli;

internal static class PlanView
{
    public const string ClockNote =
        "Note: the search ran against the clock, so the same seed may not repeat this result. --evaluations does.";

    private const int RunnersUp = 2;
    private const int MostOperationsShown = 60;
    private const int MostServicesNamed = 8;

    /// <summary>The chosen plan, the runners-up, and the best plan in each objective.</summary>
    public static void Show(Page page, Planning planning)
    {
        page.Heading(Title(planning));
        ShowPlans(page, planning);
        if (planning.Chosen.Objectives.Values.Any(value => value.Low != value.High))
            page.Say("  In brackets: with every estimate at its low end, and at its high end.");
        ShowBounds(page, planning.Front);
        if (planning.Plans.Count > 1 && planning.Scenario.Preference is not { Ahp.Count: 0, Alpha: 1 })
            page.Say("  " + Weights(planning));
        if (planning.Chosen.Declined.Count > 0)
            page.Say($"  The chosen plan declines {string.Join(", ", planning.Chosen.Declined)}.");
    }

    private static string Title(Planning planning)
    {
        var (count, isExact) = (planning.Plans.Count, planning.Front.IsExact);
        if (planning.Solver is null)
            return "The plan as given";
        if (!planning.Chosen.IsFeasible)
            return "No plan meets the limits. This comes closest";
        if (planning.Changes is { SharedSteps: > 0 })
            return "The earlier plan, brought up to date";
        if (planning.Robust is not null)
            return $"{Readout.Count(count, "finalist")}, the best for the risk first";
        if (count == 1)
            return isExact ? "The best plan, proved" : "The best plan found";
        return $"{Readout.Count(count, "plan")} on the front{(isExact ? ", proved complete" : "")}";
    }

    /// <summary>The chosen plan, its runners-up, and the best in each objective.</summary>
    private static void ShowPlans(Page page, Planning planning)
    {
        var plans = planning.Plans;
        var roles = new SortedDictionary<int, string> { [0] = "chosen" };
        for (var index = 1; index <= RunnersUp && index < plans.Count; index++)
            roles[index] = "runner-up";
        foreach (var objective in planning.Chosen.Problem.Objectives)
        {
            var best = plans.Index().MinBy(entry => objective.Sign() * entry.Item.Plan.Objectives[objective].Nominal);
            roles.TryAdd(best.Index, $"best {Readout.Words(objective.Name())}");
        }

        string[] IfSeveral(string text) => plans.Count > 1 ? [text] : [];
        IEnumerable<string> Row(int index)
        {
            var values = plans[index].Plan.Objectives.Select(objective => Readout.Range(objective.Key.Name(), objective.Value));
            return [Invariant($"{index}"), roles[index], .. values, .. IfSeveral(Invariant($"{plans[index].Utility:0.0000}"))];
        }

        var labels = planning.Chosen.Objectives.Keys.Select(objective => page.Readout.Label(objective.Name()));
        page.Table(["plan", "", .. labels, .. IfSeveral("utility")], roles.Keys.Select(Row), wordColumns: 2);
    }

    private static void ShowBounds(Page page, Front front)
    {
        foreach (var (objective, bound) in front.Bounds.Where(bound => bound.Value > 0 || front.GapOf(bound.Key) == 0))
        {
            var name = $"{(objective.MoreIsBetter() ? "Upper" : "Lower")} bound on {Readout.Words(objective.Name())}";
            page.Say(
                $"  {name}: {page.Readout.Amount(objective.Name(), bound)}, a gap of {Readout.Percent(front.GapOf(objective))}."
            );
        }
    }

    /// <summary>Every plan, with its position in the file that it came from.</summary>
    public static void ShowRanking(Page page, Planning planning, List<Plan> saved)
    {
        page.Say(Weights(planning));
        page.Heading($"{Readout.Count(saved.Count, "plan")}, the best first");
        var namesServices = planning.Chosen.Operations.Count <= MostServicesNamed;
        page.Table(
            [
                "rank",
                "saved as",
                .. namesServices ? ["services"] : Array.Empty<string>(),
                .. planning.Chosen.Objectives.Keys.Select(objective => page.Readout.Label(objective.Name())),
                "utility",
                "",
            ],
            planning.Plans.Select<RankedPlan, IEnumerable<string>>(
                (ranked, index) =>
                    [
                        Invariant($"{index + 1}"),
                        Invariant($"plan {saved.IndexOf(ranked.Plan)}"),
                        .. namesServices
                            ? [string.Join(' ', ranked.Plan.Operations.Select(operation => operation.Service))]
                            : Array.Empty<string>(),
                        .. ranked.Plan.Objectives.Select(objective => Readout.Range(objective.Key.Name(), objective.Value)),
                        Invariant($"{ranked.Utility:0.0000}"),
                        ranked.Plan.IsFeasible ? "" : "misses a limit",
                    ]
            ),
            wordColumns: namesServices ? 3 : 2
        );
    }

    public static void ShowOperations(Page page, Plan chosen) =>
        ShowOperations(page, "The chosen plan", chosen.Operations, chosen.Setups, ResultFiles.PlanTable);

    public static void ShowOperations(
        Page page,
        string title,
        IReadOnlyList<Operation> operations,
        IEnumerable<Operation> setups,
        string table
    )
    {
        var shown = HelperColumns.WithoutIdleHelpers([.. operations.Take(MostOperationsShown)], setups);
        var helpers = new HelperColumns(shown, page.Readout);
        string[] words = ["order", "step", "service", .. helpers.Headings.Select(Readout.Words)];
        IEnumerable<string> Row(Operation operation) =>
            [
                operation.Order,
                Readout.StepOf(operation),
                Readout.UnitName(operation.Service, operation.Unit),
                .. helpers.CellsOf(operation).Select(cell => Invariant($"{cell}")),
                page.Readout.Instant(operation.Start),
                page.Readout.Instant(operation.End),
            ];

        page.Heading(title);
        page.Table(
            [.. words, page.Readout.InstantLabel("start"), page.Readout.InstantLabel("end")],
            shown.Select(Row),
            wordColumns: words.Length
        );
        if (operations.Count > MostOperationsShown)
            page.Say($"  … and {Readout.Count(operations.Count - MostOperationsShown, "more operation")}, in {table}.");
    }

    public static IEnumerable<string> Warnings(Planning planning, Budget budget)
    {
        if (planning.Solver is not null && budget.TimeLimit is not null)
            yield return ClockNote;
        if (planning is { Solver: not null, Robust: null } && UncountedLateOrders(planning) is > 0 and var late)
            yield return $"Note: the plan leaves {Readout.Count(late, "order")} late, and no objective counts that. To plan for due dates, put tardiness first in the scenario's objectives (in a workbook, a row of settings), or add --set \"objectives=[tardiness, makespan]\".";
        if (OutlastedHours.AtHighValues(planning.Chosen) is { } service)
            yield return $"Note: with long times the plan outlasts the hours of {service.Id}, so its high values mean nothing.";
        if (planning.Changes?.SharesNothing == true)
            yield return "Warning: the plan of --from shares no step with this scenario, so all is planned afresh.";
        if (planning.NoteOnModes is { } note)
            yield return $"Note: the plan rests on modes. {note}";
        if (planning.Chosen.IsFeasible)
            yield break;

        yield return planning.Solver is null ? "The plan does not meet the limits:"
        : planning.Front.IsProvedInfeasible ? "No plan can meet the limits; this is proved. The closest plan misses them so:"
        : "A plan that meets the limits was not found, though one may exist; more --evaluations may find it. The closest plan misses them so:";
        foreach (var breach in planning.Chosen.Breaches)
        {
            var proof = breach.BestPossible is { } best ? Invariant($" No plan can do better than {best}.") : "";
            yield return Invariant(
                $"  {breach.Key} is {breach.Limit}, but the plan has {breach.Value}: it misses by {breach.By}.{proof}"
            );
        }
    }

    /// <summary>The orders that the chosen plan leaves late at no price to any objective.</summary>
    private static int UncountedLateOrders(Planning planning)
    {
        var scenario = planning.Scenario;
        if (scenario.ReportedObjectives.Any(objective => objective is Objective.Tardiness or Objective.LateOrders))
            return 0;
        var completions = planning.Chosen.Completions();
        var countsCost = scenario.ReportedObjectives.Contains(Objective.Cost);
        return scenario.Orders.Count(order =>
            completions.GetValueOrDefault(order.Id) > order.Due && !(countsCost && order.LateCost > 0)
        );
    }

    private static string Weights(Planning planning) =>
        $"Weights: {string.Join(", ", planning.Weights.Select(weight => Invariant($"{weight.Key.Name()} {weight.Value:0.0000}")))}."
        + (
            planning.Scenario.Preference.Ahp is { Count: > 0 } rows
                ? Invariant($" The matrix has a consistency ratio of {new PairwiseMatrix(rows).ConsistencyRatio:0.000}.")
                : ""
        );
}
