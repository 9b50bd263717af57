namespace CMfgTwin.Solvers;

/// <summary>Moves steps within a solution's sequence, always keeping each after its predecessors.</summary>
internal sealed class SequenceEditor(Problem problem)
{
    private readonly bool[] dragged = new bool[problem.StepCount];
    private readonly int[] held = new int[problem.StepCount];

    /// <summary>Puts a step before the one that is so many turns ahead of it on its service.</summary>
    public bool Overtake(Solution plan, int step, int turns) =>
        MoveTo(plan, step, Neighbour(plan, step, problem.LaneOf[plan.Options[step]], -1, turns));

    public bool GiveWay(Solution plan, int step, int turns) =>
        MoveTo(plan, step, Neighbour(plan, step, problem.LaneOf[plan.Options[step]], 1, turns));

    /// <summary>The step on a service that is so many turns from a step in one direction, or the farthest that there is.</summary>
    public int Neighbour(Solution plan, int step, int lane, int direction, int turns)
    {
        var found = Problem.None;
        for (
            var position = Array.IndexOf(plan.Sequence, step) + direction;
            turns > 0 && (uint)position < (uint)plan.Sequence.Length;
            position += direction
        )
        {
            if (problem.LaneOf[plan.Options[plan.Sequence[position]]] == lane)
                (found, turns) = (plan.Sequence[position], turns - 1);
        }

        return found;
    }

    /// <summary>Puts a step behind the steps on its service whose times are not after an instant, and before the others.</summary>
    public void PlaceAt(Solution plan, int step, double[] times, double instant)
    {
        var lane = problem.LaneOf[plan.Options[step]];
        var target = Problem.None;
        var isPast = false;
        foreach (var other in plan.Sequence)
        {
            if (other == step)
                isPast = true;
            if (other == step || problem.LaneOf[plan.Options[other]] != lane)
                continue;
            if (isPast == times[other] <= instant)
                target = other;
            if (times[other] > instant)
                break;
        }

        MoveTo(plan, step, target);
    }

    /// <summary>Moves each step of an order by so many positions, as far as the sequence goes.</summary>
    public bool ShiftOrder(Solution plan, int order, int distance)
    {
        var (sequence, direction) = (plan.Sequence, Math.Sign(distance));
        var edge = direction < 0 ? 0 : sequence.Length - 1;
        for (var position = edge; (uint)position < (uint)sequence.Length; position -= direction)
        {
            var step = sequence[position];
            if (problem.OrderOf[step] != order)
                continue;
            var target = direction < 0 ? Math.Max(edge, position + distance) : Math.Min(edge, position + distance);
            for (var free = position; free != target; free += direction)
                sequence[free] = sequence[free + direction];
            (sequence[target], edge) = (step, target - direction);
        }

        return problem.Orders.Length > 1;
    }

    /// <summary>Carries a step just past another, and with it the steps of its order that must stay on its far side.</summary>
    private bool MoveTo(Solution plan, int step, int past)
    {
        if (past == Problem.None)
            return false;
        var sequence = plan.Sequence;
        var free = Array.IndexOf(sequence, step);
        var target = Array.IndexOf(sequence, past);
        var (direction, count) = (Math.Sign(target - free), 1);
        (held[0], dragged[step]) = (step, true);
        for (var position = free + direction; position != target + direction; position += direction)
        {
            var (other, isTied) = (sequence[position], false);
            if (problem.OrderOf[other] == problem.OrderOf[step])
            {
                foreach (var relative in direction > 0 ? problem.Arcs.Before(other) : problem.Arcs.After(other))
                    isTied |= dragged[relative];
            }

            if (isTied)
                (held[count++], dragged[other]) = (other, true);
            else
                (sequence[free], free) = (other, free + direction);
        }

        var hasPassed = !dragged[past];
        foreach (var other in held.AsSpan(0, count))
            (sequence[free], dragged[other], free) = (other, false, free + direction);
        return hasPassed;
    }
}
