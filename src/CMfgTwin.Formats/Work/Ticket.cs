using System.Text;
using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>What a results folder records of a long command, so that it can be resumed, or merged from shards.</summary>
/// <param name="Terms">All that its results depend on, by the names that users know.</param>
internal sealed record Ticket(IReadOnlyDictionary<string, string> Terms)
{
    public const string EngineTerm = "the engine's version";

    public Shard? Shard { get; init; }

    /// <summary>A shard's command line, which the merge runs again.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];

    public bool IsFinished { get; init; }

    /// <summary>Whether an earlier engine began the work. Its chunks are then of no use, and are done again.</summary>
    public bool IsOutdated => RunInfo.IsEarlierEngine(Terms.GetValueOrDefault(EngineTerm));

    public static Ticket Read(Fields keys) =>
        new(keys["terms"].Entries().ToDictionary(entry => entry.Key.Text() ?? "", entry => entry.Value.Text() ?? ""))
        {
            Shard = keys["shard"].Text() is { } shard ? Shard.Parse(shard) : null,
            Arguments = keys["arguments"].List(argument => argument.Text() ?? ""),
            IsFinished = keys["finished"].Flag() ?? false,
        };

    /// <summary>Stands for a term that is too long to keep, or to quote.</summary>
    public static string Digest(string text) => $"#{WorkFormat.IdOf(Encoding.UTF8.GetBytes(text)):N}";

    /// <summary>A scenario's term is a digest of each of its keys, so that a change can be named.</summary>
    public static IEnumerable<(string Key, string Value)> TermsOf(IReadOnlyList<Scenario> scenarios)
    {
        var keys = scenarios
            .SelectMany(scenario =>
                JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(ScenarioFile.ToJson(scenario)) ?? []
            )
            .SelectMany(key =>
                key.Key == "study"
                    ? key.Value.EnumerateObject().Select(part => (Key: part.Name, Text: part.Value.GetRawText()))
                    : [("the scenario's " + key.Key, key.Value.GetRawText())]
            );
        return keys.GroupBy(
            key => key.Key,
            (key, values) =>
                (
                    key,
                    string.Join(',', values.Select(value => value.Text).Distinct()) is var text
                    && key.Contains(' ', StringComparison.Ordinal)
                        ? Digest(text)
                        : text
                )
        );
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteMap("terms", Terms.Select(term => (term.Key, term.Value)), json.WriteString);
        json.WriteIfGiven("shard", Shard?.ToString());
        if (Shard is not null)
            json.WriteValues("arguments", Arguments, json.WriteStringValue);
        json.WriteBoolean("finished", IsFinished);
    }

    /// <summary>The same work, as this engine would take it over from an earlier one.</summary>
    public Ticket Updated() =>
        IsOutdated ? this with { Terms = new Dictionary<string, string>(Terms) { [EngineTerm] = RunInfo.EngineVersion } } : this;

    /// <summary>In words, what is otherwise here than in an earlier ticket.</summary>
    public List<string> DifferencesFrom(Ticket earlier) =>
        [
            .. from key in Terms.Keys.Union(earlier.Terms.Keys)
            let before = earlier.Terms.GetValueOrDefault(key, "not given")
            let now = Terms.GetValueOrDefault(key, "not given")
            where before != now
            select before.StartsWith('#') || now.StartsWith('#') ? $"{key} changed" : $"{key} was {before} and is now {now}",
        ];
}
