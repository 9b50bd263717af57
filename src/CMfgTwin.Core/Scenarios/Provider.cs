namespace CMfgTwin.Core;

/// <summary>What is known of a site, or of another place such as a depot.</summary>
public sealed record Provider(string Id)
{
    /// <summary>Its coordinates on a plane, in the unit of distance that the logistics use.</summary>
    public (double X, double Y)? Position { get; init; }

    /// <summary>From 0 to 1: how far the times of its steps are long or short together in one future.</summary>
    public double Correlation { get; init; }
}
