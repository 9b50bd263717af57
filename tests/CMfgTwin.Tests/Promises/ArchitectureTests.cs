using System.Reflection;
using System.Text.RegularExpressions;

namespace CMfgTwin.Tests;

public class ArchitectureTests
{
    /// <summary>A project may use only those of earlier layers.</summary>
    private static readonly string[][] Layers =
    [
        ["Core"],
        ["Solvers", "Simulation"],
        ["Studies"],
        ["Formats"],
        ["Telemetry", "Reports", "Cluster"],
        ["Live"],
        ["Cli"],
    ];

    [Fact]
    public void Projects_depend_one_way_only()
    {
        static int LayerOf(string project) => Array.FindIndex(Layers, layer => layer.Contains(project));

        var projects = Directory
            .GetDirectories(Repository.PathOf("src"))
            .ToDictionary(
                folder => Path.GetExtension(folder)[1..],
                folder => File.ReadAllText(Directory.GetFiles(folder, "*.csproj").Single())
            );
        var uses = projects
            .SelectMany(project =>
                Regex
                    .Matches(project.Value, @"CMfgTwin\.(\w+)\.csproj")
                    .Select(match => (From: project.Key, To: match.Groups[1].Value))
            )
            .ToList();

        Assert.Equal(Layers.SelectMany(layer => layer).Order(), projects.Keys.Order());
        Assert.Contains(("Solvers", "Core"), uses);
        Assert.All(uses, use => Assert.True(LayerOf(use.To) < LayerOf(use.From), $"{use.From} uses {use.To}"));
    }

    [Theory]
    [InlineData("CMfgTwin.Telemetry")]
    [InlineData("CMfgTwin.Reports")]
    [InlineData("CMfgTwin.Cluster")]
    [InlineData("CMfgTwin.Live")]
    [InlineData("cmfgtwin")]
    public void A_project_without_a_listed_API_has_no_public_type(string name) =>
        Assert.Empty(Assembly.Load(name).GetExportedTypes());
}
