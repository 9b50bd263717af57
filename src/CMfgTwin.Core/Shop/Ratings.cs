namespace CMfgTwin.Core;

/// <summary>The three objectives that are means over steps.</summary>
internal readonly record struct Ratings(double Quality, double Reliability, double Flexibility)
{
    public double this[Objective objective] =>
        objective switch
        {
            Objective.Quality => Quality,
            Objective.Reliability => Reliability,
            Objective.Flexibility => Flexibility,
            _ => 0,
        };

    public static Ratings operator +(in Ratings left, in Ratings right) =>
        new(left.Quality + right.Quality, left.Reliability + right.Reliability, left.Flexibility + right.Flexibility);

    public static Ratings operator -(in Ratings left, in Ratings right) =>
        new(left.Quality - right.Quality, left.Reliability - right.Reliability, left.Flexibility - right.Flexibility);

    public static Ratings operator *(in Ratings ratings, double factor) =>
        new(ratings.Quality * factor, ratings.Reliability * factor, ratings.Flexibility * factor);

    /// <summary>What one step adds to the means of an order of so many steps.</summary>
    public static Ratings ShareOf(Offer offer, int steps) =>
        new(offer.Quality / steps, offer.Reliability / steps, offer.Flexibility / steps);
}
