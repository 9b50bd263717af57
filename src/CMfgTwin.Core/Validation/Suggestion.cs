using Fastenshtein;

namespace CMfgTwin.Core;

/// <summary>The likely fix for a word that is not among the known ones.</summary>
internal static class Suggestion
{
    private const int MostListed = 16;
    private const int LongestCompared = 200;

    public static string For(string word, IEnumerable<string> known)
    {
        if (Nearest(word, known) is { } nearest)
            return $"Did you mean \"{nearest}\"?";
        var listed = known.Take(MostListed + 1).ToList();
        return listed.Count == 0
            ? "There are none."
            : $"Choose from {string.Join(", ", listed.Take(MostListed))}{(listed.Count > MostListed ? " and more" : "")}.";
    }

    /// <summary>For a short, fixed list of words: all of them, after the likely one.</summary>
    public static string WithChoices(string word, IEnumerable<string> known) =>
        $"{(Nearest(word, known) is { } nearest ? $"Did you mean \"{nearest}\"? " : "")}Choose from {string.Join(", ", known)}.";

    public static string? Nearest(string word, IEnumerable<string> known)
    {
        if (word.Length > LongestCompared)
            return null;
        var from = new Levenshtein(word.ToUpperInvariant());
        var nearest = (string?)null;
        var least = Math.Max(word.Length > 3 ? 2 : 1, word.Length / 3) + 1;
        foreach (var candidate in known)
        {
            if (Math.Abs(candidate.Length - word.Length) >= least)
                continue;
            var distance = from.DistanceFrom(candidate.ToUpperInvariant());
            if (distance < least)
                (nearest, least) = (candidate, distance);
        }

        return nearest;
    }
}
