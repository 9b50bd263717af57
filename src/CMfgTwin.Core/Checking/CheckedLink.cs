namespace CMfgTwin.Core;

/// <summary>When the first pieces of a part are made, and how long each piece then waits and travels.</summary>
internal readonly record struct LinkTimes(double FirstPieces, double Wait, double Trip);

/// <summary>The way of a part from the work that makes it to the work that uses it.</summary>
internal sealed class CheckedLink(CheckSheet sheet, CheckedWork maker, CheckedWork user)
{
    public CheckedWork Maker => maker;

    public CheckedWork User => user;

    /// <summary>Before a step that has made pieces already, the wait after finished work is over by now.</summary>
    public Estimate Wait
    {
        get
        {
            var wait = maker.Step.Wait ?? sheet.Scenario.WaitBetween ?? 0;
            var isOver = maker.IsFinished && user.ShareMade > 0;
            return isOver ? Math.Clamp(sheet.Scenario.State.Now - maker.End, 0, wait.Nominal) : wait;
        }
    }

    public Trip? Trip => sheet.Roads.Between(maker.Place, user.Place);

    /// <summary>The share of the maker's work that makes its first pieces. Batches and chance allow no overlap.</summary>
    public double Share
    {
        get
        {
            var isBatched = maker.Service.Batch is not null || user.Service.Batch is not null;
            return isBatched || user.Stop.ByChance.Contains(maker.Stop) ? 1 : maker.Step.Overlap ?? 1;
        }
    }

    public bool Overlaps => Share < 1;

    /// <summary>For a plan, with the maker's times as they are stated.</summary>
    public LinkTimes Nominal => At(Level.Nominal, maker.Start, maker.End);

    public LinkTimes At(Level level, double makerStart, double makerEnd)
    {
        var firstPieces = Overlaps ? Math.Min(makerEnd, FirstPiecesOf(makerStart, maker.TimeAt(level))) : makerEnd;
        return new LinkTimes(firstPieces, Wait.At(level), Trip?.Time.At(level) ?? 0);
    }

    /// <summary>The user starts once the first pieces are there, and ends no earlier than the last are.</summary>
    public void Check(LinkTimes times)
    {
        var (start, leaves) = (user.Start, times.FirstPieces + times.Wait);
        var (arrival, lastArrival) = (leaves + times.Trip, maker.End + times.Wait + times.Trip);
        if (CheckSheet.Before(start, times.FirstPieces))
        {
            var what = Overlaps ? "has made its first pieces" : "ends";
            sheet.Report("precedence", user, $"starts at {start}, before {maker} {what} at {times.FirstPieces}");
        }
        else if (CheckSheet.Before(start, leaves))
        {
            sheet.Report("wait", user, $"starts at {start}, before the wait after {maker} is over at {leaves}");
        }
        else if (CheckSheet.Before(start, arrival))
        {
            sheet.Report("transport", user, $"starts at {start}, before the part from {maker} reaches {user.Place} at {arrival}");
        }
        else if (Overlaps && CheckSheet.Before(user.End, lastArrival))
        {
            sheet.Report("precedence", user, $"ends at {user.End}, before the last pieces of {maker} are there at {lastArrival}");
        }
    }

    /// <summary>Work of the scenario's state may have run in closed hours, so for it the clock alone sets a bound.</summary>
    private double FirstPiecesOf(double start, double work)
    {
        if (maker.PastLength is null)
            return maker.EndAfter(start, Share * work);
        if (maker.Rest is not var (from, length))
            return start + Share * work;

        // Before the first piece, some of the fixed time may be over, which counts toward the share.
        var over = maker.ShareMade > 0 ? 0 : Math.Min(work - length, maker.Offer.FixedTimeEstimate.Maximum);
        var toDo = (Share - maker.ShareMade) / (1 - maker.ShareMade) * (over + length) - over;
        return toDo > 0 ? maker.EndAfter(from, toDo) : start;
    }
}
