using Google.OrTools.Sat;
using Google.OrTools.Util;

namespace CMfgTwin.Solvers;

/// <summary>Measures the open time between instants of a program. Hours that are null are open round the clock.</summary>
internal sealed class OpenClocks(CpModel model, TimeGrid grid)
{
    private readonly Dictionary<(int Instant, OpenHours Hours), IntVar> known = [];

    /// <summary>So much open time passes from one instant to another, or more.</summary>
    public void AddAtLeast(IntVar from, IntVar to, OpenHours? hours, LinearExpr time, ILiteral when)
    {
        model.Add(to >= from + time).OnlyEnforceIf(when);
        if (hours is not null)
            model.Add(OpenBy(to, hours) >= OpenBy(from, hours) + time).OnlyEnforceIf(when);
    }

    /// <summary>So much work starts and ends just then. Work of no length needs no open hour.</summary>
    public void AddWork((IntVar Start, IntVar End) span, OpenHours? hours, bool splits, LinearExpr work, ILiteral when)
    {
        if (hours is null || !splits)
            model.Add(span.End == span.Start + work).OnlyEnforceIf(when);
        if (hours is null)
            return;

        var isInstant = model.NewBoolVar("");
        model.Add(work == 0).OnlyEnforceIf([when, isInstant]);
        model.Add(span.End == span.Start).OnlyEnforceIf([when, isInstant]);

        ILiteral[] takesTime = [when, isInstant.Not()];
        var windows = grid.WindowsOf(hours);
        var starts = Domain.FromIntervals([.. windows.Select(open => new[] { open.From, open.To - 1 })]);
        var ends = Domain.FromIntervals([.. windows.Select(open => new[] { open.From + 1, open.To })]);
        model.Add(work >= 1).OnlyEnforceIf(takesTime);
        model.AddLinearExpressionInDomain(span.Start, starts).OnlyEnforceIf(takesTime);
        model.AddLinearExpressionInDomain(span.End, ends).OnlyEnforceIf(takesTime);
        model.Add(OpenBy(span.End, hours) == OpenBy(span.Start, hours) + work).OnlyEnforceIf(takesTime);
    }

    /// <summary>The open time until an instant. It rises within the windows, and stands still between them.</summary>
    private IntVar OpenBy(IntVar instant, OpenHours hours)
    {
        if (known.TryGetValue((instant.Index, hours), out var open))
            return open;
        open = known[(instant.Index, hours)] = model.NewIntVar(0, grid.Horizon, "");
        var within = new List<ILiteral>();
        void Allow(long from, long until, LinearExpr itsOpenTime)
        {
            if (from >= until)
                return;
            var isIn = model.NewBoolVar("");
            model.AddLinearConstraint(instant, from, until - 1).OnlyEnforceIf(isIn);
            model.Add(open == itsOpenTime).OnlyEnforceIf(isIn);
            within.Add(isIn);
        }

        var (passed, closedSince) = (0L, 0L);
        foreach (var (from, to) in grid.WindowsOf(hours))
        {
            Allow(closedSince, from, LinearExpr.Constant(passed));
            Allow(from, to, instant - from + passed);
            (passed, closedSince) = (passed + to - from, to);
        }

        Allow(closedSince, grid.Horizon + 1, LinearExpr.Constant(passed));
        model.AddExactlyOne(within);
        return open;
    }
}
