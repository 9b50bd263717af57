namespace CMfgTwin.Solvers;

/// <summary>The times at which a lane's units are booked. Bookings can be taken back in any order.</summary>
internal abstract class Occupancy
{
    /// <summary>
    /// The start of a stretch if so many units are free throughout. Otherwise the next start that is worth a try.
    /// </summary>
    /// <param name="from">The stretch's start.</param>
    /// <param name="until">Its end.</param>
    /// <param name="work">No later stretch is shorter than this.</param>
    /// <param name="units">How many are needed.</param>
    /// <param name="cause">Gets the step that is in the way, if any is.</param>
    public abstract double FirstFree(double from, double until, double work, int units, ref int cause);

    public abstract void Add(int step, double from, double until, int units);

    public abstract void Remove(int step, double from, double until, int units);
}
