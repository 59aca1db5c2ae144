using HpcMarkov.Cli;

using var interrupts = new Interrupts();
var streams = new StandardStreams(
    Console.OpenStandardInput, Console.OpenStandardOutput, Console.OpenStandardError, ErrorIsTerminal: !Console.IsErrorRedirected);
ExitCode code = CommandLine.Run(args, streams, interrupts.Token);
return (int)(code == ExitCode.Interrupted ? interrupts.ExitCode : code);
