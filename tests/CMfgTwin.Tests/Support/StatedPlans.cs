using System.Globalization;

namespace CMfgTwin.Tests;

/// <summary>Plans and traces that are written by hand, with their units, helpers and batches.</summary>
internal static class StatedPlans
{
    /// <summary>
    /// Reads "o/s A 0 3" as <see cref="Shop.Operations"/> does, and after it any of: "@2" for its unit, "+anna" or "+jig@2" for a
    /// helper, "^ben" for one of its set-up, and "#1" for its batch. A comma parts the operations.
    /// </summary>
    public static Operation[] Read(string text) => [.. text.Split(',', StringSplitOptions.TrimEntries).Select(ReadOne)];

    public static Verdict Check(this Shop shop, string plan) => PlanChecker.Check(shop.Scenario, Read(plan));

    /// <summary>All findings as "rule: message", and so empty for a verdict without any.</summary>
    public static string InWords(this Verdict verdict) =>
        string.Join(" ", verdict.Findings.Select(finding => $"{finding.Rule}: {finding.Message}"));

    private static Operation ReadOne(string line)
    {
        var words = line.Split(' ').ToLookup(word => "@+^#".Contains(word[0]) ? word[0] : ' ');
        IEnumerable<string> Marked(char mark) => words[mark].Select(word => word[1..]);
        static HeldUnit Held(string[] parts) => new(parts[0]) { Unit = NumberIn(parts.Skip(1)) };
        return Shop.Operations(string.Join(' ', words[' ']))[0] with
        {
            Unit = NumberIn(Marked('@')),
            Batch = NumberIn(Marked('#')),
            With = [.. Marked('+').Select(word => Held(word.Split('@')))],
            SetupWith = [.. Marked('^').Select(word => Held(word.Split('@')))],
        };
    }

    private static int? NumberIn(IEnumerable<string> words) =>
        words.Select(word => (int?)int.Parse(word, CultureInfo.InvariantCulture)).SingleOrDefault();
}
