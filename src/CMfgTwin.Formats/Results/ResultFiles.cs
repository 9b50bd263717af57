namespace CMfgTwin.Formats;

/// <summary>The names of the files in a results folder.</summary>
internal static class ResultFiles
{
    /// <summary>Of each JSON file there, and so of plan files and of what commands print.</summary>
    public const int Version = 1;

    public const string Manifest = "run.json";
    public const string Scenario = "scenario.json";
    public const string Plans = "plans.json";
    public const string FrontTable = "front.csv";
    public const string PlanTable = "plan.csv";
    public const string SupplyTable = "supplies.csv";
    public const string MoveTable = "moved.csv";
    public const string Trace = "trace.json";
    public const string TraceTable = "trace.csv";
    public const string Summary = "summary.json";
    public const string Examples = "examples.json";
    public const string KpiTable = "kpis.csv";
    public const string OrderTable = "orders.csv";
    public const string RowTable = "replications.csv";
    public const string Spool = "points.lp";
    public const string Report = "report.html";
    public const string Workbook = "results.xlsx";
    public const string WorkListPage = "work-lists.html";
    public const string WorkListBook = "work-lists.xlsx";
    public const string TablesText = "tables.md";
    public const string Tables = "tables.json";
    public const string Journal = "journal.bin";
    public const string Inputs = "inputs.json";
    public const string Advice = "advice.json";
    public const string PromiseTable = "promises.csv";
    public const string Correction = "correction.json";
    public const string Lock = ".lock";

    /// <summary>Keeps the results that a run has started from and then replaced.</summary>
    public const string EarlierFolder = "earlier";

    public static readonly string[] All =
    [
        Manifest,
        Scenario,
        Plans,
        FrontTable,
        PlanTable,
        SupplyTable,
        MoveTable,
        Trace,
        TraceTable,
        Summary,
        Examples,
        KpiTable,
        OrderTable,
        RowTable,
        Spool,
        Report,
        Workbook,
        WorkListPage,
        WorkListBook,
        TablesText,
        Tables,
        Journal,
        Inputs,
        "indicators.csv",
        "references.csv",
        "bests.csv",
        "ranks.csv",
        "tests.csv",
        "runs.csv",
        "curves.csv",
        "fronts.csv",
        "findings.csv",
        "points.csv",
        "sweep.csv",
        Advice,
        "remedies.csv",
        "losers.csv",
        Correction,
        PromiseTable,
        "overview.csv",
        "undecided.csv",
        "skipped.csv",
        "scores.csv",
        "coverage.csv",
        "comparisons.csv",
        "cut_offs.csv",
        .. Enumerable.Range(0, AdviceEffort.MostRemedies + 1).Select(PlanOfRemedy),
    ];

    /// <summary>The rank counts from 1. Rank 0 is for a new plan without any remedy.</summary>
    public static string PlanOfRemedy(int rank) => FormattableString.Invariant($"remedy-{rank}.json");
}
