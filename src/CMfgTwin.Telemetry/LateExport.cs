using CMfgTwin.Formats;

namespace CMfgTwin.Telemetry;

/// <summary>Delivers a results folder's points after the fact, as often as one likes.</summary>
internal static class LateExport
{
    /// <summary>A run without --influx has no spool yet. It gets one from its files, which lacks the search's course and the shop floor.</summary>
    public static async Task<(Delivery Delivery, IEnumerable<DashboardLink> Links)> RunAsync(
        SavedResults results,
        InfluxTarget target,
        CancellationToken cancellationToken
    )
    {
        var path = results.PathOf(ResultFiles.Spool);
        if (!File.Exists(path))
            WriteSpool(results, path);
        var contents = SpoolContents.Of(path);
        using var courier = new Courier(path, target);
        var found = results.Has(ResultFiles.Plans) ? results.ReadAll() : null;
        var links = DashboardLink.Of(contents, results.Run.Id).Select(link => link.FocusedOn(found));
        return (await courier.FinishAsync(contents.Points, isPatient: true, cancellationToken).ConfigureAwait(false), links);
    }

    private static void WriteSpool(SavedResults results, string path)
    {
        if (!results.Has(ResultFiles.Plans))
        {
            throw new InputException(
                results.Location,
                $"the results of {results.Run.Command} have no points. Name those of run, plan or simulate."
            );
        }

        var found = results.ReadAll();
        using (var spool = new Spool(path + AtomicFile.Suffix))
        {
            var points = new RunPoints(spool, results.Run, found.Planning.Scenario, new StoppedClock(results.Run.Started));
            points.WriteFront(found.Planning.Plans, found.Planning.Front.Evaluations);
            if (results.Has(ResultFiles.RowTable))
                ReplicationTable.Read(results.PathOf(ResultFiles.RowTable), points.WriteReplication);
            if (found.Study is { } study)
            {
                points.WriteResult(study);
            }
            else
            {
                foreach (var example in found.Examples)
                    points.WriteReplication(example.Policy, example.Replication);
            }
        }

        File.Move(path + AtomicFile.Suffix, path, overwrite: true);
    }

    private sealed class StoppedClock(DateTimeOffset time) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => time;
    }
}
