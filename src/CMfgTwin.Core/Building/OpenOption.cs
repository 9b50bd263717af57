namespace CMfgTwin.Core;

/// <summary>One way to do an open step.</summary>
public sealed class OpenOption
{
    internal OpenOption(Problem problem, int step, int option)
    {
        var terms = problem.TermsOf(step, option);
        Service = problem.Model.Network.Services[terms.Service].Id;
        Offer = terms.Offer;
        Time = Ticks.ToUnits(problem.Nominal.Duration[option]);
        Cost = Offer.CostFor(Offer.Cost.Nominal, problem.Steps[step].Pieces);
    }

    public string Service { get; }

    /// <summary>Its estimates and ratings, for one piece.</summary>
    public Offer Offer { get; }

    /// <summary>The nominal time of the whole operation.</summary>
    public double Time { get; }

    /// <summary>The nominal cost of the whole operation, without trips and set-ups.</summary>
    public double Cost { get; }
}
