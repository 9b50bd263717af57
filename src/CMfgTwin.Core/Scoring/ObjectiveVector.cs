using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

[InlineArray(ObjectiveFacts.Count)]
internal struct ObjectiveVector
{
    private double first;
}
