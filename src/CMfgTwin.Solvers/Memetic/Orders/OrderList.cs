namespace CMfgTwin.Solvers;

/// <summary>The order in which orders get their places, with all else that <see cref="OrderDecoder"/> needs to make the same plan again.</summary>
internal sealed class OrderList(Problem problem)
{
    public int[] Orders { get; } = new int[problem.Orders.Length];

    /// <summary>For each of the problem's choices, the branch taken.</summary>
    public int[] Branches { get; } = new int[problem.Choices.Count];

    /// <summary>False until a search has filled it.</summary>
    public bool IsFilled { get; set; }

    /// <inheritdoc cref="GapTable.FillsGaps"/>
    public bool FillsGaps { get; set; }

    /// <inheritdoc cref="OrderDecoder.Thrift"/>
    public double Thrift { get; set; }

    /// <summary>False once a beam has failed to better it.</summary>
    public bool BeamsHelp { get; set; } = true;

    public void CopyFrom(OrderList other)
    {
        other.Orders.CopyTo(Orders, 0);
        other.Branches.CopyTo(Branches, 0);
        (IsFilled, FillsGaps, Thrift, BeamsHelp) = (other.IsFilled, other.FillsGaps, other.Thrift, other.BeamsHelp);
    }
}
