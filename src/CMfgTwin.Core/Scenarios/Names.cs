using System.Text.Json;

namespace CMfgTwin.Core;

/// <summary>The words that files and commands use for the members of an enumeration: flow_time for FlowTime.</summary>
internal static class Names
{
    public static string Name<T>(this T member)
        where T : struct, Enum => Table<T>.Words[Array.IndexOf(Table<T>.Members, member)];

    public static IReadOnlyList<string> Of<T>()
        where T : struct, Enum => Table<T>.Words;

    public static T? Find<T>(string word)
        where T : struct, Enum => Array.IndexOf(Table<T>.Words, word) is >= 0 and var index ? Table<T>.Members[index] : null;

    private static class Table<T>
        where T : struct, Enum
    {
        public static readonly T[] Members = Enum.GetValues<T>();
        public static readonly string[] Words = [.. Enum.GetNames<T>().Select(JsonNamingPolicy.SnakeCaseLower.ConvertName)];
    }
}
