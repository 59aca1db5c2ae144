using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace HpcMarkov.Cli;

/// <summary>The standard help, followed by a command's examples, or by the first example of every command.</summary>
internal sealed class ExamplesHelp(HelpAction standard) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        TextWriter output = parseResult.InvocationConfiguration.Output;
        standard.Invoke(parseResult);
        output.WriteLine("Examples:");
        Command? chosen = CommandList.All.FirstOrDefault(command => command.Name == parseResult.CommandResult.Command.Name);
        foreach (Command command in chosen is null ? CommandList.All : [chosen])
        {
            foreach (string example in chosen is null ? command.Examples.Take(1) : command.Examples)
            {
                output.WriteLine($"  {CommandLine.ProgramName} {command.Name} {example}".TrimEnd());
            }
        }

        return 0;
    }
}
