namespace CMfgTwin.Tests;

public class StatedPlantErrorTests
{
    private const string Plant = """
        calendars: [{ id: days, shifts: [{ from: "00:00", to: "20:00" }] }]
        services:
          - m
          - n
          - k
          - { id: oven, batch: 10 }
          - { id: anna, offers: { setting: {} } }
          - { id: ben, calendar: days, offers: { setting: {} } }
        products:
          - id: turned
            steps:
              - id: s
                options:
                  - { service: m, time: 9, with: [{ needs: setting }] }
                  - { service: n, time: 9, with: [{ needs: setting }] }
                  - { service: k, time: 9, with: [anna] }
          - { id: red, steps: [{ id: s, family: red, size: 4, on: "oven 5" }] }
        orders:
          - { id: A, product: turned }
          - { id: B, product: turned }
          - { id: C, product: turned }
          - { id: R, product: red }
          - { id: S, product: red }
          - { id: T, product: red }
          - { id: U, steps: [{ id: s, family: blue, on: "oven 5" }] }
          - { id: V, steps: [{ id: cut, on: "m 1" }, { id: s, family: red, on: "oven 5" }] }
          - { id: W, steps: [{ id: a, overlap: 0.5, on: "m 4" }, { id: b, on: "n 4 | oven 4" }] }
          - { id: X, steps: [{ id: s, release: 5, on: "m 1" }] }
          - { id: Y, after: [X], steps: [{ id: s, on: "n 1" }] }
        state: { now: 8 }
        """;

    /// <summary>An entry is "order/step service", and then any other keys.</summary>
    [Theory]
    [InlineData("", "A/s m with: [k]", "state.running[0].with: \"k\" cannot help with A/s")]
    [InlineData("", "A/s m with: [anna, ben]", "state.running[0].with: A/s does not hold anna and ben together")]
    [InlineData("", "X/s m with: [anna]", "state.running[0].with: X/s holds no other service")]
    [InlineData("", "A/s m with: [anna]; B/s k", "state.running[1].with: B/s cannot have its helpers: anna is busy with A/s")]
    [InlineData("", "A/s m; B/s n; C/s k", "cannot have its helpers: anna is busy with C/s, ben is busy with A/s")]
    [InlineData("", "R/s oven; U/s oven", "state.running[1].step: U/s runs in one batch with R/s on oven, but they differ")]
    [InlineData(
        "",
        "R/s oven; S/s oven; T/s oven",
        "state.running[2].step: T/s runs in one batch with R/s on oven, which would take 12"
    )]
    [InlineData(
        "",
        "R/s oven start: 4; S/s oven start: 5",
        "state.running[1].start: S/s runs in one batch with R/s on oven, which started at 4"
    )]
    [InlineData("V/cut m end: 6", "R/s oven start: 4; V/s oven", "state.running[1].start: V/s was not ready at 4")]
    [InlineData("", "W/a m; W/b oven", "state.running[1].step: W/b waits for a, which is not finished")]
    [InlineData("W/b n", "W/a m", "state.finished[0].step: W/b waits for a, which is not finished")]
    [InlineData("", "W/a m start: 6; W/b n start: 5", "state.running[1].start: W/b starts at 5, before a starts at 6")]
    [InlineData("W/a m end: 6; W/b n start: 3, end: 5", "", "state.finished[1].end: W/b ends at 5, before a ends at 6")]
    [InlineData("", "X/s m start: 4", "state.running[0].start: it starts at 4, before the step s is released at 5")]
    [InlineData("", "X/s m; Y/s n", "state.running[1].order: Y comes after X, whose step s is not finished")]
    [InlineData("X/s m end: 7", "Y/s n start: 6", "state.running[0].start: Y comes after X, but starts at 6")]
    public void A_contradiction_is_named_with_its_place(string finished, string running, string message) =>
        Assert.Contains(message, Shop.Errors(Plant, $"state.finished={ListOf(finished)}", $"state.running={ListOf(running)}"));

    [Fact]
    public void A_helper_that_is_gone_cannot_be_held() =>
        Assert.Contains(
            "anna is gone",
            Shop.Errors(Plant, $"state.running={ListOf("A/s k")}", "state.down=[{ service: anna }]")
        );

    private static string ListOf(string entries)
    {
        static string Entry(string[] words) =>
            $"{{ order: {words[0]}, step: {words[1]}, service: {string.Join(", ", words[2..])} }}";
        var each = entries.Split("; ", StringSplitOptions.RemoveEmptyEntries);
        return $"[{string.Join(", ", each.Select(entry => Entry(entry.Split([' ', '/'], 4))))}]";
    }
}
