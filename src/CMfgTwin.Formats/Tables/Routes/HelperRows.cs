using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>Rows of routes that name a person or a tool, which a step needs beside its machine.</summary>
internal static partial class HelperRows
{
    public static bool IsHelper(string role) => HelperWords().IsMatch(role);

    [GeneratedRegex(
        @"^(operator|worker|labou?r|person(nel)?|people|crew|staff|human|setter|tool(ing)?|fixture|mou?ld)s?(?!\p{L})"
            + "|^(人|工人|操作|模具|工装|夹具)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex HelperWords();
}
