namespace CMfgTwin.Solvers;

/// <summary>Gives the decoder a list and wishes, and has it book all steps: after a given plan, or greedily.</summary>
internal sealed class ListBuilder(Workbench bench, Tariff tariff, ListDecoder decoder)
{
    /// <summary>A step looks at so many of a lane's last batches for one to join.</summary>
    private const int BatchesTried = 4;

    private readonly Problem problem = bench.Problem;
    private readonly Claims claims = bench.Claims;
    private readonly int[] wanted = new int[bench.Problem.StepCount];
    private readonly double[] keys = new double[bench.Problem.StepCount];
    private readonly double[] workLeft = new double[bench.Problem.StepCount];

    /// <summary>Per step, whether its wish is still to be chosen when its turn comes.</summary>
    private readonly bool[] isOpen = new bool[bench.Problem.StepCount];

    /// <summary>With the plan's own options and batches, in its sequence. The evaluator must have just timed it.</summary>
    public void Follow(Solution plan)
    {
        var timetable = bench.Evaluator.Timetable;
        for (var step = 0; step < problem.StepCount; step++)
        {
            var option = problem.Joining(step, plan.Options[step], wanted: false);
            var batch = timetable.LeaderOf(step) is not Problem.None and var leader ? leader : step;
            (decoder.Wishes[step], isOpen[step]) = (new Wish(option, batch, timetable.Start[step]), false);
        }

        Book(plan.Sequence, plan.Branches, thrift: 0);
    }

    /// <summary>With a plan's lanes and sequence. Helpers and batches are chosen on the way.</summary>
    public void Complete(Solution outline, double thrift)
    {
        for (var step = 0; step < problem.StepCount; step++)
        {
            var option = problem.Joining(step, outline.Options[step], wanted: false);
            (decoder.Wishes[step], isOpen[step]) = (new Wish(option, step), problem.IsOnBatchService(option));
        }

        Book(outline.Sequence, outline.Branches, thrift);
    }

    /// <summary>
    /// Steps go by when they must start for their orders to be in time, and each takes the option that does best.
    /// </summary>
    public void Invent(bool isNoisy)
    {
        var random = bench.Random;
        var branches = decoder.Routes.Branches;
        for (var choice = 0; choice < branches.Length; choice++)
        {
            var isDrawn = isNoisy && random.Chance(0.5);
            branches[choice] = isDrawn ? random.Below(problem.Choices[choice].BranchCount) : problem.Choices[choice].Planned;
        }

        SetKeys(queueing: isNoisy ? random.Between(0.5, 3) : 2, noise: isNoisy ? random.Share() : 0);
        for (var step = 0; step < problem.StepCount; step++)
            (wanted[step], decoder.Wishes[step], isOpen[step]) = (step, new Wish(claims.OptionsOf(step)[0], step), true);
        Solution.SortBy(keys, wanted);
        Book(wanted, branches, thrift: isNoisy ? 2 * random.Share() : 1);
    }

    /// <param name="queueing">How many times their work an order's later steps are expected to take.</param>
    /// <param name="noise">By how much chance shifts an order, as a share of the longest order's time.</param>
    private void SetKeys(double queueing, double noise)
    {
        var (longest, lastDate) = (0.0, problem.Now);
        for (var step = problem.StepCount - 1; step >= 0; step--)
        {
            var after = 0.0;
            foreach (var successor in problem.Arcs.After(step))
                after = Math.Max(after, workLeft[successor]);
            longest = Math.Max(longest, workLeft[step] = after + claims.LeastTimeOf(step));
            if (tariff.DateOf(problem.OrderOf[step]) is var date and < Ticks.Never)
                lastDate = Math.Max(lastDate, date);
        }

        // An order stands behind those that it awaits, so backwards each step can learn the haste of all that waits for it.
        for (var order = problem.Orders.Length - 1; order >= 0; order--)
        {
            var date = Math.Min(tariff.DateOf(order), lastDate + longest) + noise * queueing * longest * bench.Random.Share();
            if (problem.Orders[order].Order.IsUrgent)
                date = problem.Now - queueing * longest;
            for (var step = problem.FirstStep[order + 1] - 1; step >= problem.FirstStep[order]; step--)
            {
                var end = date;
                foreach (var successor in problem.Arcs.After(step))
                    end = Math.Min(end, keys[successor]);
                var isPinned = problem.Steps[step].Step.Pin is not null;
                keys[step] = (isPinned ? problem.Now - queueing * longest : end) - queueing * claims.LeastTimeOf(step);
            }
        }
    }

    private void Book(ReadOnlySpan<int> sequence, int[] branches, double thrift)
    {
        var list = decoder.List;
        decoder.Seek(list.FirstFree, list.Kept);
        decoder.Quoter.Deferrals.Forget();
        branches.CopyTo(decoder.Routes.Branches, 0);
        list.Arrange(sequence);
        list.Keep();
        while (!decoder.IsDone)
        {
            var step = list.Steps[decoder.Position];
            if (isOpen[step] && problem.Choices.Takes(decoder.Routes, step))
                decoder.Wishes[step] = Choose(step, thrift);
            isOpen[step] = false;
            decoder.Advance();
        }

        bench.Charge(decoder.TakeWork());
    }

    /// <summary>Thrift counts an option's own time once more, since it also holds up the steps that come later.</summary>
    private Wish Choose(int step, double thrift)
    {
        var order = problem.OrderOf[step];
        var slope = tariff.PlanningSlope + (problem.Orders[order].Order.IsUrgent ? tariff.SlopeAt(order, Ticks.Never) : 0);
        var (best, least, booking) = (decoder.Wishes[step], double.PositiveInfinity, default(Booking));
        void Consider(in Booking quoted, int batch, double burden)
        {
            // A longest wait can mostly be kept by putting the maker off, so its fine does not count.
            var time = quoted.End + Ticks.Later(0, problem.Nominal.Exit[quoted.Option]) + burden;
            var score = quoted.Price + quoted.SetupPrice + slope * time;
            if (score < least)
                (best, least) = (new Wish(quoted.Option, batch), score);
        }

        foreach (var option in claims.OptionsOf(step))
        {
            decoder.Quoter.Quote(step, option, ref booking);
            Consider(booking, step, thrift * claims.Stretch[option] * (booking.Work + booking.AddedSetup));
            var openers = decoder.Ledger.Openers[claims[option].Lane];
            for (var index = Math.Max(0, openers.Count - BatchesTried); index < openers.Count; index++)
            {
                var opener = openers[index];
                if (!decoder.Ledger.Fits(step, option, opener))
                    continue;
                decoder.Quoter.TryQuoteMember(step, option, opener, out booking);
                ref readonly var batch = ref decoder.Ledger.Bookings[opener];
                if (booking.Start < batch.End || booking.End == batch.End)
                    Consider(booking, decoder.Wishes[opener].Batch, burden: booking.End - batch.End);
            }
        }

        return best;
    }
}
