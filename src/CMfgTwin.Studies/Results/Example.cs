namespace CMfgTwin.Studies;

/// <summary>One replication in full, to be looked at. Its label says why: typical, bad, or simulated on request.</summary>
internal sealed record Example(string Label, string Policy, Replication Replication)
{
    /// <summary>Keeps the report of a large plan small.</summary>
    private const int MostOperations = 60_000;

    /// <summary>Runs the leading plan's typical and bad replication under each policy again, now with its trace. When cancelled, it returns those that it has.</summary>
    public static List<Example> Of(Study study, StudyResult result, CancellationToken cancellationToken)
    {
        var examples = new List<Example>();
        try
        {
            var leading = study
                .Candidates.Zip(result.Results)
                .Where(entry => entry.First.Number == result.Leader.PlanIndex && entry.Second.Replications > 0)
                .OrderBy(entry => entry.Second != result.Leader);
            foreach (
                var ((_, plan, policy), outcome) in leading.Take(
                    Math.Max(2, MostOperations / (2 * study.Plans[0].Problem.StepCount + 1))
                )
            )
            {
                examples.Add(
                    new Example(
                        "typical",
                        policy.Name,
                        Replication.Run(plan, policy, study.Seed, outcome.TypicalReplication, cancellationToken)
                    )
                );
                if (outcome.BadReplication != outcome.TypicalReplication)
                {
                    examples.Add(
                        new Example(
                            "bad",
                            policy.Name,
                            Replication.Run(plan, policy, study.Seed, outcome.BadReplication, cancellationToken)
                        )
                    );
                }
            }
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            return examples;
        }

        return examples;
    }
}
