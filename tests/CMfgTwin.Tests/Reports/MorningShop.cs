using System.Text.RegularExpressions;

namespace CMfgTwin.Tests;

/// <summary>The invented shop of the manual's page on work lists. Its plan can be worked out by hand.</summary>
internal static class MorningShop
{
    // It is Monday at 08:00, and the shift is from 06:00 to 14:00. Each service has its steps in one best order.
    //   saw:   A is cut. B, 20 pieces at 0.1 h, from 08:00 to 10:00.
    //   lathe: A, 40 pieces at 0.1 h, began at 06:00 and ends at 10:00. Anna changes from steel to brass until 11:00.
    //          B takes 20 × 0.2 h: three hours on Monday, and on Tuesday until 07:00.
    //   bench: It is down until 11:00. A takes 40 × 0.05 h, until 13:00, and is due at 14:00.
    //          B takes an hour, on Tuesday until 08:00. It was due on Monday at 14:00, so it is 18 h late.
    public static string Manual { get; } = File.ReadAllText(Repository.PathOf("docs/work-lists.md"));

    public static string Yaml => Block("yaml");

    public static string Block(string kind) =>
        Regex.Match(Manual, $"(?s)```{kind}\n(.*?)```").Groups[1].Value;
}
