using Wabah.Cli;

using var warmStart = new WarmStart(args.FirstOrDefault());
using var terminal = Terminal.OfProcess();
return CommandLine.Run(args, terminal);
