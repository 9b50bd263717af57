namespace CMfgTwin.Formats;

/// <summary>What a shop must do for the dates of a policy to hold.</summary>
internal static class PolicyCondition
{
    /// <summary>Null for keep, which only follows the plan.</summary>
    public static string? Of(string policy, Scenario scenario)
    {
        if (policy == Policy.Keep.Name)
            return null;
        var isRule = DispatchRule.IsNameOfOne(policy);
        if (isRule && DispatchRule.Govern(scenario))
            return $"These dates hold only if the shop dispatches by the rule {policy}.";
        var action = isRule ? $"dispatches by the rule {policy}" : $"re-plans as {policy} does";
        return $"These dates hold only if the shop {action}, and not if it follows the first plan.";
    }
}
