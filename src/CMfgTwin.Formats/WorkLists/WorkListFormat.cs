using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>Work lists in JSON.</summary>
internal sealed class WorkListFormat(Utf8JsonWriter json, PlanOutlook outlook)
{
    private readonly Dates? dates = Dates.Of(outlook.Scenario);

    public void Write(IEnumerable<WorkList> lists)
    {
        json.WriteHead(outlook.Scenario);
        json.WriteInstant("now", outlook.Now, dates);
        json.WriteObjects("lists", lists, list =>
        {
            json.WriteString("service", list.Service);
            json.WriteInstant("since", list.Period.From, dates);
            json.WriteInstant("until", double.IsFinite(list.Period.To) ? list.Period.To : null, dates);
            json.WriteObjects("entries", list.Entries, WriteEntry);
        });
    }

    private static string KindOf(WorkEntry entry) =>
        entry switch
        {
            StopEntry stop => stop.Stoppage.Kind.Name(),
            JobEntry { IsSetup: true } => "setup",
            _ => "step",
        };

    private void WriteEntry(WorkEntry entry)
    {
        json.WriteString("kind", KindOf(entry));
        json.WriteString("service", entry.Service);
        json.WriteIfGiven("unit", entry.Unit);
        json.WriteInstant("start", entry.Start, dates);
        json.WriteInstant("end", entry.End, dates);
        if (entry is JobEntry job)
            WriteJob(job);
    }

    private void WriteJob(JobEntry job)
    {
        json.WriteString("status", job.Status.Name());
        WriteStep(StepAddress.Of(job.Operation));
        json.WriteString("product", job.Order.Terms.Product);
        json.WriteNumber("pieces", job.Pieces);
        json.WriteIfGiven("pieces_left", job.PiecesLeft);
        json.WriteInstant("due", job.Customer.Due, dates);
        json.WriteNumberOrNull("late_by", job.Customer.LateBy);
        json.WriteIfGiven("wait", job.Wait);
        json.WriteAny("changes", job.Changes, change =>
        {
            json.WriteString("attribute", change.Attribute);
            json.WriteString("from", change.From);
            json.WriteString("to", change.To);
        });
        json.WriteAny("with", job.Operation.With, helper =>
        {
            json.WriteString("service", helper.Service);
            json.WriteIfGiven("unit", helper.Unit);
        });
        json.WriteAny("batch_mates", job.BatchMates, WriteStep);
        json.WriteAny("materials", job.Materials, supply =>
        {
            json.WriteString("material", supply.Material);
            json.WriteNumber("quantity", supply.Quantity);
            json.WriteString("source", supply.Source.Name());
        });
        WriteWaypoints("from", job.From);
        WriteWaypoints("to", job.To);
    }

    private void WriteWaypoints(string key, IEnumerable<Waypoint> waypoints) =>
        json.WriteAny(key, [.. waypoints.Where(waypoint => waypoint.Place is not null)], waypoint =>
        {
            json.WriteString(waypoint.Step is null ? "place" : "service", waypoint.Place);
            if (waypoint.Step is { } step)
                WriteStep(step);
        });

    private void WriteStep(StepAddress step)
    {
        json.WriteString("order", step.Order);
        json.WriteString("step", step.Step);
        json.WriteIfGiven("pass", step.Pass);
    }
}
