using Google.OrTools.Sat;

namespace CMfgTwin.Solvers;

/// <summary>The set-ups of one unit. Its steps form a circuit from its state at the start, and each arc holds a set-up.</summary>
internal sealed class SetupRules(ShopProgram program, Problem problem, Lane lane, SetupTable setups, List<LaneUser> users)
{
    private const int MostSteps = 300;

    /// <summary>The circuit's node for the unit before all steps. The users are the nodes from 1 on.</summary>
    private const int Origin = 0;

    private readonly CpModel model = program.Model;
    private readonly int firstFamily = problem.Nominal.Families[lane.FirstUnit];

    /// <summary>
    /// A step without a family passes on the one that it finds, so an arc from it cannot tell the set-up. On a unit with both
    /// kinds of step, each user has a variable for the family that it finds. Otherwise this is empty.
    /// </summary>
    private FoundFamily[] found = [];

    /// <summary>
    /// Makes room for a set-up of some time, in case that a user comes right after another or, if that is null, first.
    /// </summary>
    public delegate void Spacing(LaneUser? before, LaneUser user, LinearExpr time, BoolVar follows);

    public void Add(Spacing space)
    {
        if (users.Count > MostSteps)
        {
            throw CpSatSolver.Refusal(
                $"services[{problem.Model.Network.Services[lane.Service].Id}].setups",
                $"set-ups among more than {MostSteps} steps"
            );
        }

        if (users.Exists(user => FamilyOf(user) == 0) && users.Exists(user => FamilyOf(user) != 0))
        {
            int[] families = [.. users.Select(FamilyOf).Where(family => family != 0).Append(firstFamily).Distinct()];
            found = [.. users.Select(user => AddFoundFamily(user, families))];
        }

        var circuit = model.AddCircuit();
        var isUnused = model.NewBoolVar("");
        circuit.AddArc(Origin, Origin, isUnused);
        foreach (var (node, user) in users.Select((user, index) => (index + 1, user)))
        {
            circuit.AddArc(node, node, user.Takes.Not());
            circuit.AddArc(node, Origin, model.NewBoolVar(""));
            model.AddImplication(isUnused, user.Takes.Not());
            circuit.AddArc(Origin, node, Follow(Origin, node, space));
            for (var next = 1; next <= users.Count; next++)
            {
                if (users[next - 1].Step != user.Step && !problem.Arcs.Before(user.Step).Contains(users[next - 1].Step))
                    circuit.AddArc(node, next, Follow(node, next, space));
            }
        }
    }

    private int FamilyOf(LaneUser user) => problem.FamilyOf[user.Step];

    private long TimeFor(int family, LaneUser user) => program.Grid.Up(setups.NominalTime(family, FamilyOf(user)));

    /// <summary>Returns whether one node comes right after another.</summary>
    private BoolVar Follow(int from, int to, Spacing space)
    {
        var follows = model.NewBoolVar("");
        var (before, user) = (from == Origin ? null : users[from - 1], users[to - 1]);
        var family = before is null ? firstFamily : FamilyOf(before);
        if (found.Length > 0 && before is not null && family == 0)
        {
            model.Add(found[to - 1].Family == found[from - 1].Family).OnlyEnforceIf(follows);
            space(before, user, found[to - 1].SetupTime, follows);
        }
        else
        {
            space(before, user, LinearExpr.Constant(TimeFor(family, user)), follows);
            if (found.Length > 0)
                model.Add(found[to - 1].Family == family).OnlyEnforceIf(follows);
            else
                Charge(family, user, follows);
        }

        if (before is { Length: 0 } && user.Length == 0)
        {
            // In closed hours, the unit's own time does not tell their order.
            model.Add(program.Start[user.Step] >= program.Start[before.Step]).OnlyEnforceIf(follows);
            program.TieBreaks.PutBefore(before.Step, user.Step, follows);
        }
        else if (before is not null && problem.KeepsSequence)
        {
            program.TieBreaks.PutBefore(before.Step, user.Step, follows);
        }

        return follows;
    }

    /// <summary>A user that is taken finds one of some families, and pays for the set-up from that one.</summary>
    private FoundFamily AddFoundFamily(LaneUser user, int[] families)
    {
        var variable = model.NewIntVar(families.Min(), families.Max(), "");
        var finds = Array.ConvertAll(families, _ => model.NewBoolVar(""));
        model.AddExactlyOne([.. finds, user.Takes.Not()]);
        model.Add(variable == LinearExpr.WeightedSum(finds, families)).OnlyEnforceIf(user.Takes);
        foreach (var (family, isFound) in families.Zip(finds))
            Charge(family, user, isFound);
        return new FoundFamily(variable, LinearExpr.WeightedSum(finds, families.Select(family => TimeFor(family, user))));
    }

    private void Charge(int family, LaneUser user, BoolVar when)
    {
        if (setups.Forbids(family, FamilyOf(user)))
            program.Forbidden.Add(when);
        if (setups.Between(family, FamilyOf(user))?.CostAt(Level.Nominal) is > 0 and var cost)
            program.Costs[problem.OrderOf[user.Step]].Add((when, cost));
    }

    /// <summary>What the unit is set up for when a step's turn comes, and the time of the set-up that follows from it.</summary>
    private sealed record FoundFamily(IntVar Family, LinearExpr SetupTime);
}
