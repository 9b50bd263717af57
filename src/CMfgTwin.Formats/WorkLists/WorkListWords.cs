using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>The words that the sheets, the page and the terminal share.</summary>
internal static class WorkListWords
{
    public const string NoEnd = "no end in sight";

    /// <summary>Empty for what has not begun.</summary>
    public static string Status(WorkEntry entry) =>
        entry switch
        {
            JobEntry { Status: WorkStatus.Running, IsSetup: true } => "under way",
            JobEntry { Status: not WorkStatus.Planned } job => job.Status.Name(),
            _ => "",
        };

    /// <summary>A quantity in full, where other figures make do with four digits.</summary>
    public static string Amount(double quantity) => quantity.ToString("#,0.####", CultureInfo.InvariantCulture);

    public static string Changes(JobEntry job) => string.Join(", ", job.Changes.Select(change => change.Text));

    /// <summary>A first step that uses made parts has those alone to tell of.</summary>
    public static string From(JobEntry job)
    {
        var known = job.From.Where(waypoint => waypoint.Place is not null).ToList();
        return known.Count == 0 && job.From.Count > 0 ? "first step" : Places(known, job);
    }

    public static string To(JobEntry job) => job.To is [{ Place: null }] ? "last step" : Places(job.To, job);

    public static string BatchMates(JobEntry job) => string.Join(", ", job.BatchMates.Select(mate => mate.Order));

    /// <summary>As in "12 bar, 4 seal". The amounts from several sources are added up.</summary>
    public static string Materials(JobEntry job) =>
        string.Join(
            ", ",
            from supply in job.Materials
            group supply.Quantity by supply.Material into material
            select $"{Amount(material.Sum())} {material.Key}"
        );

    /// <summary>As in "saw (cut)". A step of another order has that order's id.</summary>
    private static string Places(IEnumerable<Waypoint> waypoints, JobEntry job)
    {
        string Text(Waypoint waypoint)
        {
            if (waypoint.Step is not { } step)
                return waypoint.Place ?? "done";
            var order = step.Order == job.Order.Id ? "" : $"{step.Order}: ";
            return $"{waypoint.Place} ({order}{step.Label})";
        }

        return string.Join(", ", waypoints.Select(Text));
    }
}
