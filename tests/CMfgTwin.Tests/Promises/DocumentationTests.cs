using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace CMfgTwin.Tests;

/// <summary>
/// Blocks marked sh are run, and those marked yaml are read, in their order. A block of yaml or csv is saved under the name
/// that follows its mark. Commands that need a server stand in blocks marked text.
/// </summary>
[Trait("Speed", "Slow")]
public class DocumentationTests
{
    public static TheoryData<string> Pages =>
        [
            .. Directory
                .GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
                .Select(page => Path.GetRelativePath(Repository.PathOf(""), page)),
            "README.md",
        ];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task What_a_page_shows_works(string page)
    {
        using var workspace = new Workspace();
        var path = Repository.PathOf(page);
        var text = File.ReadAllText(Repository.PathOf(page));
        Directory.CreateDirectory(workspace.PathOf("scenarios"));
        foreach (var file in Directory.GetFiles(Repository.PathOf("scenarios")))
            File.Copy(file, workspace.PathOf($"scenarios/{Path.GetFileName(file)}"));
        foreach (var block in Regex.Matches(text, "```(csv|yaml|sh)(?: (.+))?\n((?s).*?)```").Select(match => match.Groups))
        {
            var (kind, content) = (block[1].Value, block[3].Value);
            var name = block[2].Success ? block[2].Value : $"shown.{kind}";
            Directory.CreateDirectory(Path.GetDirectoryName(workspace.PathOf(name)));
            if (kind == "csv")
                workspace.Write(name, content);
            else if (kind == "yaml")
                Assert.NotEmpty(ScenarioFile.Read(workspace.Write(name, content)).Orders);
            foreach (var line in content.Split('\n').Where(line => kind == "sh" && line.StartsWith("cmfgtwin ")))
            {
                var outcome = await Workspace.Finish(workspace.Start([.. CommandLineParser.SplitCommandLine(line).Skip(1)]));
                Assert.True(outcome.Code == 0, $"{line}\n{outcome.Error}");
            }
        }

        foreach (var link in Regex.Matches(text, @"\]\((?!http)([^)#]*)#?([^)]*)\)").Select(match => match.Groups))
        {
            var target = link[1].Length == 0 ? path : Path.Combine(Path.GetDirectoryName(path), link[1].Value);
            Assert.True(Path.Exists(target), link[0].Value);
            if (link[2].Length > 0)
            {
                Assert.Contains(
                    link[2].Value,
                    File.ReadLines(target)
                        .Where(line => line.StartsWith('#'))
                        .Select(line =>
                            Regex.Replace(line.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-')
                        )
                );
            }
        }
    }

    [Fact]
    public async Task Each_command_has_an_example_and_each_option_stands_in_the_manual()
    {
        using var workspace = new Workspace();
        var manual = string.Concat(Pages.Select(page => File.ReadAllText(Repository.PathOf(page.Data))));
        var commands = Regex
            .Matches((await workspace.Run("--help")).Output.Split("Commands:")[1], @"^  (\w+)", RegexOptions.Multiline)
            .Select(match => match.Groups[1].Value)
            .ToList();

        Assert.Contains("serve", commands);
        foreach (var command in commands)
        {
            var help = (await workspace.Run(command, "--help")).Output;
            Assert.Matches($@"Example:\s+cmfgtwin\s+{command}", help);
            Assert.All(Regex.Matches(help, @"^  (--[a-z-]+)", RegexOptions.Multiline), option =>
                Assert.True(Regex.IsMatch(manual, $"{option.Groups[1].Value}(?![a-z-])"), option.Value)
            );
        }
    }
}
