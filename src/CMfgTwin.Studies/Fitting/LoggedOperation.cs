using System.Runtime.InteropServices;

namespace CMfgTwin.Studies;

/// <summary>All reports of one step of one order on one service, as one. Its work and set-up are the seconds that some report covers.</summary>
internal readonly record struct LoggedOperation(
    int Order,
    int Step,
    int Service,
    double Start,
    double End,
    float Work,
    float Setup,
    float Quantity
)
{
    /// <summary>It sorts the log's reports, removes the duplicates, and remarks on what it merges.</summary>
    public static List<LoggedOperation> Merge(ProductionLog log)
    {
        var reports = CollectionsMarshal.AsSpan(log.Reports);
        reports.Sort(
            (a, b) =>
                a.Order != b.Order ? a.Order - b.Order
                : a.Step != b.Step ? a.Step - b.Step
                : a.Service != b.Service ? a.Service - b.Service
                : (a.Start, a.End, a.Kind, a.Amount, a.Line).CompareTo((b.Start, b.End, b.Kind, b.Amount, b.Line))
        );
        var kept = 0;
        foreach (var report in reports)
        {
            if (kept > 0 && Essence(report) == Essence(reports[kept - 1]))
                log.Remark("set aside: a duplicate in step, service and times", report.Line);
            else
                reports[kept++] = report;
        }

        CollectionsMarshal.SetCount(log.Reports, kept);
        var operations = new List<LoggedOperation>(kept);
        foreach (var report in reports[..kept])
        {
            if (report.Kind == ReportKind.Breakdown)
                continue;
            if (
                operations is [.., var last]
                && (last.Order, last.Step, last.Service) == (report.Order, report.Step, report.Service)
            )
            {
                log.Remark(
                    report.Start < last.End
                        ? "merged: it overlaps another row of its operation"
                        : "merged: one more row of an operation",
                    report.Line
                );
            }
            else
            {
                operations.Add(
                    new LoggedOperation(report.Order, report.Step, report.Service, report.Start, report.Start, 0, 0, 0)
                );
            }

            operations[^1] = operations[^1].With(report, log.CountsPieces);
        }

        if (!log.CountsPieces)
            ShareSplitLots(CollectionsMarshal.AsSpan(operations));
        return operations;
    }

    private static WorkReport Essence(WorkReport row) =>
        new(row.Order, row.Step, row.Service, row.Start, row.End, row.Amount, row.Kind, Line: 0);

    /// <summary>Where several services did one step, each is taken to have made its share of the order, by its working time.</summary>
    private static void ShareSplitLots(Span<LoggedOperation> operations)
    {
        for (int first = 0, next; first < operations.Length; first = next)
        {
            var total = 0f;
            for (
                next = first;
                next < operations.Length
                    && (operations[next].Order, operations[next].Step) == (operations[first].Order, operations[first].Step);
                next++
            )
            {
                total += operations[next].Work;
            }

            foreach (ref var part in operations[first..(next - first > 1 && total > 0 ? next : first)])
                part = part with { Quantity = part.Quantity * part.Work / total };
        }
    }

    private LoggedOperation With(WorkReport report, bool countsPieces)
    {
        var fresh = (float)Math.Max(0, report.End - Math.Max(report.Start, End));
        return this with
        {
            End = Math.Max(End, report.End),
            Work = Work + (report.Kind == ReportKind.Production ? fresh : 0),
            Setup = Setup + (report.Kind == ReportKind.Setup ? fresh : 0),
            Quantity = countsPieces ? Quantity + report.Amount : Math.Max(Quantity, report.Amount),
        };
    }
}
