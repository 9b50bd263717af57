namespace CMfgTwin.Solvers;

/// <summary>
/// Turns bookings into a solution for the timetable: the steps go by their beginnings, and a batch's members together.
/// </summary>
internal sealed class PlanExport(Problem problem)
{
    private readonly Solution solution = new(problem);
    private readonly int[] wanted = new int[problem.StepCount];
    private readonly int[] waitingFor = new int[problem.StepCount];
    private readonly double[] keys = new double[problem.StepCount];

    /// <summary>The solution is reused by the next call.</summary>
    /// <param name="steps">The list in which they were booked.</param>
    /// <param name="bookings">Per step.</param>
    /// <param name="branches">For each choice.</param>
    public Solution Of(ReadOnlySpan<int> steps, Booking[] bookings, int[] branches)
    {
        branches.CopyTo(solution.Branches, 0);
        steps.CopyTo(wanted);
        var free = wanted.AsSpan(problem.Frozen.Length);
        if (problem.Traits.HasFlag(Traits.Batches))
        {
            foreach (var (position, step) in wanted.Index())
                keys[step] = bookings[step].HasJoined(step) ? keys[bookings[step].Opener] : position;
            Solution.SortBy(keys, free);
        }

        foreach (var step in steps)
        {
            ref readonly var booking = ref bookings[step];
            keys[step] = Timetable.TurnOf(booking.Begin, booking.End);
            solution.Options[step] = problem.IsSkip(booking.Option)
                ? problem.FirstOption[step]
                : problem.Joining(step, booking.Option, booking.HasJoined(step));
        }

        Solution.SortBy(keys, free);
        problem.Arcs.Arrange(wanted, solution.Sequence, waitingFor);
        return solution;
    }
}
