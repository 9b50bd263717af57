using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>What a study concludes from its results together, in JSON: comparison, precision and causes.</summary>
internal static class ConclusionFormat
{
    public static void WriteConclusions(this Utf8JsonWriter json, StudyResult study)
    {
        if (study.Ranking is { } ranking)
            json.WriteObject("comparison", () => WriteRanking(json, ranking));
        if (study.Precision is { } precision)
        {
            json.WriteObject("precision", () =>
            {
                json.WriteNumber("wanted", precision.Wanted);
                json.WriteNumberOrNull("reached", precision.Reached);
                json.WriteBoolean("met", precision.IsMet);
                json.WriteBoolean("may_hide_rare_event", precision.MayHideRareEvent);
            });
        }

        if (study.Cutoff is { } cutoff)
        {
            json.WriteObject("study_limit", () =>
            {
                json.WriteNumber("replications", cutoff.Replications);
                json.WriteNumber("wanted", cutoff.Wanted);
                json.WriteNumberOrNull("precision", cutoff.Precision);
            });
        }

        if (study.Bottleneck is { } bottleneck)
            json.WriteObject("bottleneck", () => json.WriteBottleneck(bottleneck));
        if (study.Correction is { } correction)
            json.WriteObject("correction", () => json.WriteCorrection(correction));
        json.WriteAny("sources", study.Sources, effect =>
        {
            json.WriteString("source", effect.Source);
            json.WriteString("kpi", effect.Kpi.Name());
            json.WriteNumberOrNull("mean_without", effect.Mean);
            json.WriteDifference("difference", effect.Difference);
        });
    }

    /// <summary>Adds them to the results that have been read.</summary>
    public static StudyResult Read(Fields keys, StudyResult study)
    {
        if (study.Results.Count == 0)
            keys["results"].Reject("there are no results. Run the study again.");
        return study with
        {
            Ranking = keys["comparison"].IsGiven
                ? keys["comparison"].Object(ranking => ReadRanking(ranking, study.Results.Count))
                : null,
            Precision = keys["precision"].Object(ReadPrecision),
            Cutoff = keys["study_limit"].Object(ReadCutoff),
            Bottleneck = keys["bottleneck"].Object(BottleneckFormat.Read),
            Correction = keys["correction"].IsGiven ? keys["correction"].Object(CorrectionFile.Read) : null,
            Sources = keys["sources"].Objects(ReadEffect),
        };
    }

    private static Ranking ReadRanking(Fields keys, int resultCount)
    {
        int Position(Field field)
        {
            if (field.Count() is { } position && (uint)position < resultCount)
                return position;
            field.Reject("there is no such result.");
            return 0;
        }

        Rival ReadRival(Fields rival)
        {
            var differences = rival["differences"]
                .Entries()
                .ToDictionary(entry => entry.Key.Text() ?? "", entry => ReadDifference(entry.Value));
            return new Rival(Position(rival["result"]), rival["beaten"].Flag() ?? false, differences);
        }

        var criterion = keys["criterion"].Text() ?? "";
        return new Ranking(
            criterion,
            keys["error_rate"].Number() ?? 0,
            Position(keys["leader"]),
            keys["rivals"].Objects(ReadRival)
        )
        {
            DecidedAfter = keys["decided_after"].WholeNumber(),
            ReplicationsNeeded = keys["replications_needed"].WholeNumber(),
        };
    }

    private static PrecisionResult? ReadPrecision(Fields keys) =>
        keys["wanted"].Number() is { } wanted
            ? new PrecisionResult(wanted, keys["reached"].Number())
            {
                MayHideRareEvent = keys["may_hide_rare_event"].Flag() ?? false,
            }
            : null;

    private static Cutoff? ReadCutoff(Fields keys) =>
        keys["replications"].WholeNumber() is { } replications
            ? new Cutoff(replications, keys["wanted"].WholeNumber() ?? 0, keys["precision"].Number())
            : null;

    private static SourceEffect ReadEffect(Fields keys) =>
        new(
            keys["source"].Text() ?? "",
            keys["kpi"].Word<Kpi>("KPI") ?? default,
            keys["mean_without"].Number(),
            ReadDifference(keys["difference"])
        );

    private static void WriteRanking(Utf8JsonWriter json, Ranking ranking)
    {
        json.WriteString("criterion", ranking.Criterion);
        json.WriteNumber("error_rate", ranking.ErrorRate);
        json.WriteNumber("leader", ranking.LeaderIndex);
        json.WriteNumberOrNull("best", ranking.BestIndex);
        json.WriteNumberOrNull("decided_after", ranking.DecidedAfter);
        json.WriteNumberOrNull("replications_needed", ranking.ReplicationsNeeded);
        json.WriteObjects("rivals", ranking.Rivals, rival =>
        {
            json.WriteNumber("result", rival.ResultIndex);
            json.WriteBoolean("beaten", rival.IsBeaten);
            json.WriteMap("differences", rival.Differences.Select(entry => (entry.Key, entry.Value)), json.WriteDifference);
        });
    }

    public static void WriteDifference(this Utf8JsonWriter json, string key, Difference difference) =>
        json.WriteMap<double?>(
            key,
            [("n", difference.N), ("mean", difference.Mean), ("ci_low", difference.CiLow), ("ci_high", difference.CiHigh)],
            json.WriteNumberOrNull
        );

    public static Difference ReadDifference(Field field) =>
        field.Object(keys => new Difference(
            keys["n"].WholeNumber() ?? 0,
            keys["mean"].Number(),
            keys["ci_low"].Number(),
            keys["ci_high"].Number()
        ));
}
