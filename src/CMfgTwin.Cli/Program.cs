using System.Runtime.InteropServices;
using CMfgTwin.Cli;

using var interrupt = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTermination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return await App.RunAsync(args, Terminal.OfProcess(), interrupt.Token);

// The first signal lets the command save what is finished. A second ends the process at once.
void Stop(PosixSignalContext context)
{
    context.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}

/// <summary>ASP.NET would otherwise make it public.</summary>
internal sealed partial class Program;
