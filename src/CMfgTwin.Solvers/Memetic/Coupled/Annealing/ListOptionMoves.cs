namespace CMfgTwin.Solvers;

/// <summary>Random changes to the lanes, the helpers and the batches that the steps of a list wish for.</summary>
internal sealed class ListOptionMoves(Workbench bench, ListDecoder decoder, HeldPlan held, ListTrial trial, ListTurnMoves turns)
{
    /// <summary>So many batches that do not suit a step are passed over, before it opens its own.</summary>
    private const int BatchesPassed = 12;

    private readonly Problem problem = bench.Problem;
    private readonly Claims claims = bench.Claims;
    private readonly RandomStream random = bench.Random;
    private readonly StepList list = decoder.List;

    /// <summary>To another lane, at a turn between when the step's parts are made and when it starts now.</summary>
    public void Reassign(int step)
    {
        var option = OptionElsewhere(step);
        if (option == Problem.None)
            return;
        if (claims[option].WorkLane.HasBatches)
        {
            Rebatch(step, option);
            return;
        }

        trial.Rewish(step, new Wish(option, OwnBatchOf(step)));
        var (earliest, own) = (FirstPositionFor(step), list.Position[step]);
        var position = random.Below(3) switch
        {
            0 => own,
            1 => earliest + random.Below(own - earliest + 1),
            _ => Math.Max(earliest, own + random.Distance(2 * problem.Model.Network.Lanes.Length)),
        };
        if (claims[option].WorkLane.Setups is { } setups && random.Chance(0.5))
            FitSetupsOn(claims[option].Lane, setups, step, position);
        else
            list.Move(step, position);
    }

    /// <summary>The step takes the place of one near it on another lane, which goes to the step's place if it can.</summary>
    public void Exchange(int step)
    {
        var option = OptionElsewhere(step);
        if (option == Problem.None)
            return;
        var forwards = random.Chance(0.5);
        var other = Nearest(claims[option].Lane, list.Position[step], forwards);
        if (other == Problem.None)
            return;
        other = turns.Further(other, random.Few() - 1, forwards);
        if (!TrySwap(step, option, other))
        {
            trial.Rewish(step, new Wish(option, decoder.Wishes[other].Batch));
            list.Move(step, list.Position[other]);
            Reassign(other);
        }
    }

    /// <summary>Other helpers on the same lane, which the step then waits for if it must.</summary>
    public void Recrew(int step)
    {
        var wish = decoder.Wishes[step];
        if (claims[wish.Option].CrewCount > 1)
            trial.Rewish(step, wish with { Option = PickCrew(wish.Option), Tolerance = Ticks.Never });
    }

    /// <summary>The step joins a batch nearby on its own lane, or takes a member's place there.</summary>
    public void Rebatch(int step) => Rebatch(step, decoder.Wishes[step].Option);

    /// <summary>
    /// The step leaves its batch for a new one, just before or behind. Those that come later, or sooner, may go with it.
    /// </summary>
    public void Split(int step)
    {
        var (opener, last) = (turns.OpenerOf(step), turns.LastMemberOf(step));
        var (isSooner, takesOthers, ready) = (random.Chance(0.5), random.Chance(0.5), PartsMadeAt(step));
        for (var member = opener; member != Problem.None; member = held.NextMember[member])
        {
            var goesAlong = takesOthers && (isSooner ? PartsMadeAt(member) <= ready : PartsMadeAt(member) >= ready);
            if (member != step && !goesAlong)
                continue;
            trial.Rewish(member, new Wish(decoder.Wishes[member].Option, OwnBatchOf(step)));
            if (isSooner)
                list.PutBefore(member, opener);
            else
                list.PutBehind(member, last);
        }
    }

    /// <summary>
    /// The step's whole batch joins one nearby, on any of the step's lanes. Those that find no room stay together.
    /// </summary>
    public void Merge(int step)
    {
        var option = random.Chance(0.5) ? OptionElsewhere(step) : Problem.None;
        if (option == Problem.None || !claims[option].WorkLane.HasBatches)
            option = decoder.Wishes[step].Option;
        var changesLane = claims[option].Lane != claims[decoder.Wishes[step].Option].Lane;
        var target = changesLane && random.Chance(0.5) ? Problem.None : BatchNear(step, option);
        var room = target == Problem.None ? 0 : LoadOf(target);
        for (var member = turns.OpenerOf(step); member != Problem.None; member = held.NextMember[member])
        {
            var own = claims.OptionOn(claims[option].Lane, member);
            if (own == Problem.None || !claims[own].WorkLane.HasRoomFor(room + decoder.Ledger.RoomOf(member)))
                continue;
            room += decoder.Ledger.RoomOf(member);
            if (target != Problem.None)
                Join(member, own, target);
            else if (changesLane)
                trial.Rewish(member, new Wish(own, OwnBatchOf(step)));
        }
    }

    /// <summary>Batches that exist have their openers' numbers.</summary>
    private static int OwnBatchOf(int step) => -2 - step;

    private void Rebatch(int step, int option)
    {
        var target = random.Chance(0.1) ? Problem.None : BatchNear(step, option);
        if (target == Problem.None)
        {
            trial.Rewish(step, new Wish(option, OwnBatchOf(step)));
            return;
        }

        var hasRoom = claims[option].WorkLane.HasRoomFor(LoadOf(target) + decoder.Ledger.RoomOf(step));
        if (hasRoom && random.Chance(0.8))
        {
            Join(step, option, target);
            return;
        }

        var (other, members) = (target, 0);
        for (var member = target; member != Problem.None; member = held.NextMember[member])
            other = random.Below(++members) == 0 ? member : other;
        if (random.Chance(0.7) && TrySwap(step, option, other))
            return;

        // The member that makes way goes on to another batch.
        Join(step, option, target);
        var onward = BatchNear(other, decoder.Wishes[other].Option);
        if (onward == Problem.None)
            trial.Rewish(other, new Wish(decoder.Wishes[other].Option, OwnBatchOf(other)));
        else
            Join(other, decoder.Wishes[other].Option, onward);
    }

    private void Join(int step, int option, int opener)
    {
        trial.Rewish(step, new Wish(option, opener));
        list.Touch(opener);
        if (list.Position[step] > list.Position[opener])
            list.PutBefore(step, opener);
        else
            list.PutBehind(step, held.LastMemberOf(opener));
    }

    /// <summary>
    /// Two steps swap their lanes, batches and turns. Returns false, and does nothing, if the other has no option for that.
    /// </summary>
    private bool TrySwap(int step, int option, int other)
    {
        var (own, theirs) = (decoder.Wishes[step], decoder.Wishes[other]);
        var otherOption = claims.OptionOn(claims[own.Option].Lane, other);
        if (otherOption == Problem.None)
            return false;
        trial.Rewish(step, new Wish(option, theirs.Batch));
        trial.Rewish(other, new Wish(otherOption, own.Batch));
        list.Swap(step, other);
        return true;
    }

    /// <summary>The opener of another batch near a step, which the step may share under an option; or none.</summary>
    private int BatchNear(int step, int option)
    {
        var forwards = random.Chance(0.5);
        var (other, left) = (Nearest(claims[option].Lane, list.Position[step], forwards), random.Few());
        var found = Problem.None;
        for (var passed = 0; other != Problem.None && left > 0 && passed < BatchesPassed; passed++)
        {
            var opener = turns.OpenerOf(other);
            if (opener != turns.OpenerOf(step) && decoder.Ledger.MayShare(step, option, opener, held.Bookings[opener].Option))
                (found, left) = (opener, left - 1);
            other = forwards ? held.Next[turns.LastMemberOf(other)] : held.Previous[opener];
        }

        return found;
    }

    /// <summary>Moves a step to the turn near a position at which it adds least to a lane's set-ups.</summary>
    private void FitSetupsOn(int lane, SetupTable setups, int step, int position)
    {
        var forwards = random.Chance(0.5);
        var onward = forwards ? held.Next : held.Previous;
        var (best, least, passed) = (Problem.None, double.PositiveInfinity, Nearest(lane, position, !forwards));
        for (var left = 1 + random.Few(); left > 0 && passed != Problem.None; left--, passed = onward[passed])
        {
            var (near, own, far) = (turns.FamilyOf(passed), problem.FamilyOf[step], turns.FamilyOf(onward[passed]));
            var detour = forwards ? turns.DetourOf(setups, near, own, far) : turns.DetourOf(setups, far, own, near);
            if (detour < least)
                (best, least) = (passed, detour);
        }

        if (best == Problem.None)
            return;
        var (before, behind) = forwards ? (best, onward[best]) : (onward[best], best);
        if (before != Problem.None)
            list.PutBehind(step, before);
        if (behind != Problem.None)
            list.PutBefore(step, behind);
    }

    /// <summary>The first step on a lane from a position of the held list on, in either direction; or none.</summary>
    private int Nearest(int lane, int position, bool forwards)
    {
        var kept = list.Kept;
        position = Math.Min(position, kept.Length - 1);
        for (; position >= list.FirstFree && position < kept.Length; position += forwards ? 1 : -1)
        {
            if (problem.LaneOf[held.Bookings[kept[position]].Option] == lane)
                return kept[position];
        }

        return Problem.None;
    }

    /// <summary>On another of the step's lanes, or none. Of two draws it is often the shorter.</summary>
    private int OptionElsewhere(int step)
    {
        var options = claims.OptionsOf(step);
        ref readonly var own = ref claims[decoder.Wishes[step].Option];
        if (own.CrewCount == options.Length)
            return Problem.None;
        var option = DrawOutside(options, own.Lane);
        if (random.Chance(0.5) && DrawOutside(options, own.Lane) is var rival && IsShorter(rival, option))
            option = rival;
        return random.Chance(0.5) ? claims.CrewsOf(option)[0] : PickCrew(option);
    }

    private int DrawOutside(ReadOnlySpan<int> options, int lane)
    {
        while (true)
        {
            var option = options[random.Below(options.Length)];
            if (claims[option].Lane != lane)
                return option;
        }
    }

    private int PickCrew(int option)
    {
        var crews = claims.CrewsOf(option);
        var (first, second) = (crews[random.Below(crews.Length)], crews[random.Below(crews.Length)]);
        return IsShorter(second, first) ? second : first;
    }

    private bool IsShorter(int option, int other) => problem.Nominal.Duration[option] < problem.Nominal.Duration[other];

    private int FirstPositionFor(int step)
    {
        var position = list.FirstFree;
        foreach (var predecessor in problem.Arcs.Before(step))
            position = Math.Max(position, list.Position[predecessor] + 1);
        return position;
    }

    private double PartsMadeAt(int step)
    {
        var time = problem.Nominal.Ready[held.Bookings[step].Option];
        foreach (var predecessor in problem.Arcs.Before(step))
            time = Ticks.Later(time, held.Bookings[predecessor].End);
        return time;
    }

    private double LoadOf(int opener)
    {
        var load = 0.0;
        for (var member = opener; member != Problem.None; member = held.NextMember[member])
            load += decoder.Ledger.RoomOf(member);
        return load;
    }
}
