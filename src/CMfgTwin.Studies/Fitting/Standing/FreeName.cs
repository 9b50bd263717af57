namespace CMfgTwin.Studies;

/// <summary>Names for what a fit adds, which must not clash with those of the log.</summary>
internal static class FreeName
{
    /// <summary>The wanted name, or else the first of name-2, name-3 and so on that is not taken.</summary>
    public static string Of(string wanted, IEnumerable<string> taken)
    {
        var name = wanted;
        for (var number = 2; taken.Contains(name); number++)
            name = FormattableString.Invariant($"{wanted}-{number}");
        return name;
    }
}
