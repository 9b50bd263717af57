namespace CMfgTwin.Simulation;

/// <summary>Finds the problem that a solver gets at the first disruption, if all goes by nominal values until then.</summary>
internal sealed class FirstReplan : Policy
{
    private Problem? problem;
    private Action stop = () => { };

    private FirstReplan()
        : base("reschedule") { }

    /// <summary>Null where nothing disrupts the plan.</summary>
    public static Problem? Of(Plan plan)
    {
        using var halt = new CancellationTokenSource();
        var policy = new FirstReplan { stop = halt.Cancel };
        try
        {
            new Twin(plan, policy, seed: 0, Future.Nominal).Run(halt.Token);
            return null;
        }
        catch (OperationCanceledException)
        {
            return policy.problem;
        }
    }

    protected internal override Plan? React(Situation situation)
    {
        problem = situation.Problem;
        stop();
        return null;
    }
}
