using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>What an advice leaves in its results folder, beside the plan that it started from.</summary>
internal static class AdviceFiles
{
    public static void Write(ResultsFolder folder, Advice advice, AdviceTables tables)
    {
        void WriteJson(string name, Action<Utf8JsonWriter> write) =>
            AtomicFile.Write(folder.PathOf(name), stream => Json.Write(stream, write));

        foreach (var (rank, plan) in advice.Remedies.Select(Plan? (remedy) => remedy.Plan).Prepend(advice.PlanOfSearch).Index())
        {
            if (plan is not null)
                WriteJson(ResultFiles.PlanOfRemedy(rank), json => json.WritePlanning(Planning.Of([plan])));
        }

        folder.Write(tables.All, advice.Standing.Scenario);
        WriteJson(ResultFiles.Advice, json => json.WriteAdvice(advice));
    }
}
