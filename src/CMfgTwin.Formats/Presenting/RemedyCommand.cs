namespace CMfgTwin.Formats;

/// <summary>The whole command that applies a remedy: with its settings, and with a plan that it was judged by.</summary>
/// <param name="Arguments">The scenario, and the options that the advice was made under.</param>
/// <param name="Folder">Where the remedies' plans are.</param>
internal sealed record RemedyCommand(IReadOnlyList<string> Arguments, string Folder)
{
    /// <summary>No POSIX shell gives these a meaning within an argument.</summary>
    private const string PlainSigns = "-_./:,";

    /// <summary>Within single quotes a shell takes every character as it is, but for that quote.</summary>
    public static string Quoted(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public string For(Remedy remedy, int rank)
    {
        var plan = Path.Combine(Folder, ResultFiles.PlanOfRemedy(rank));
        var settings = remedy.Settings.SelectMany(setting => new[] { "--set", setting });
        string[] words = ["cmfgtwin", "run", .. Arguments, .. settings, "--plan", plan];
        return string.Join(' ', words.Select(word => IsPlain(word) ? word : Quoted(word)));
    }

    private static bool IsPlain(string word) =>
        word.Length > 0 && word.All(sign => char.IsAsciiLetterOrDigit(sign) || PlainSigns.Contains(sign));
}
