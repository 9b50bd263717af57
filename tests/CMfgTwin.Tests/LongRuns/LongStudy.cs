using System.Text.Json.Nodes;

namespace CMfgTwin.Tests;

/// <summary>A study that takes a few seconds in many chunks, and its results when nothing disturbs it.</summary>
internal static class LongStudy
{
    public static readonly string[] Arguments =
    [
        "run",
        Repository.PathOf("scenarios/gearboxes.yaml"),
        "--evaluations",
        "300",
        "--policy",
        "keep",
        "--replications",
        "3000",
        "--json",
    ];

    private static readonly Lazy<Task<string>> Unbroken = new(async () =>
    {
        using var workspace = new Workspace();
        await workspace.Run([.. Arguments, "--out", workspace.PathOf("whole")]);
        return ResultsIn(workspace, "whole");
    });

    public static async Task IsWholeIn(Workspace workspace, string folder) =>
        Assert.Equal(await Unbroken.Value, ResultsIn(workspace, folder));

    private static string ResultsIn(Workspace workspace, string folder) =>
        JsonNode.Parse(workspace.Read($"{folder}/summary.json"))["results"] + workspace.Read($"{folder}/replications.csv");
}
