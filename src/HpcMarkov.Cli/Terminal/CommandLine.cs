using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using System.Text.Json;
using Verb = System.CommandLine.Command;

namespace HpcMarkov.Cli;

/// <summary>Turns arguments into a request, runs it, and shows the result or the failure.</summary>
internal static class CommandLine
{
    public const string ProgramName = "hpcmarkov";

    private const string JsonFlag = "--json";

    public static ExitCode Run(string[] arguments, StandardStreams streams, CancellationToken cancellationToken)
    {
        try
        {
            // A path may start with '@', so there are no response files.
            Command? command = CommandList.All.FirstOrDefault(known => arguments.Length > 0 && known.Name == arguments[0]);
            ParseResult parsed = Grammar(command).Parse(
                arguments.Length > 0 ? arguments : ["--help"], new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
            {
                throw Misuse(parsed, command);
            }

            if (parsed.Action is not null || command is null)
            {
                using var writer = new StreamWriter(streams.OpenOutput());
                parsed.Invoke(new InvocationConfiguration { Output = writer, EnableDefaultExceptionHandler = false });
                return arguments.Length > 0 ? ExitCode.Done : ExitCode.BadInput;
            }

            return Run(command, parsed, streams, cancellationToken);
        }
        catch (Exception error)
        {
            Failure failure = Failure.From(error);
            Complain(streams, failure.Message);
            return failure.Code;
        }
    }

    private static ExitCode Run(Command command, ParseResult parsed, StandardStreams streams, CancellationToken cancellationToken)
    {
        Dictionary<string, string> values = [];
        foreach (SymbolResult child in parsed.CommandResult.Children)
        {
            if (child is OptionResult { Option: Option<string> option, Tokens: [var token] })
            {
                values.Add(option.Name[2..], token.Value.StartsWith("--", StringComparison.Ordinal)
                    ? throw new UsageException($"{option.Name} needs a value before {token.Value}.")
                    : token.Value);
            }
            else if (child is OptionResult { Option: Option<bool> flag, Implicit: false }
                && flag.Name != JsonFlag && parsed.GetValue(flag))
            {
                values.Add(flag.Name[2..], "true");
            }
            else if (child is ArgumentResult { Tokens: [var word] })
            {
                values.Add(command.Options.First(spec => spec.Kind == OptionKind.Argument).Name, word.Value);
            }
        }

        var request = new Request(values);
        bool json = parsed.GetValue<bool>(JsonFlag);
        bool arrayOnOutput = request.Text(Output.ArrayOption) == Request.StandardStream;
        Result? result;
        using (StreamWriter? terminal = streams.ErrorIsTerminal ? new StreamWriter(streams.OpenError()) : null)
        using (ProgressBar? bar = terminal is null ? null : new ProgressBar(terminal, TimeProvider.System))
        {
            var context = new RunContext
            {
                OpenStandardInput = streams.OpenInput,
                OpenStandardOutput = json ? null : () =>
                {
                    bar?.Dispose();
                    return streams.OpenOutput();
                },
                Progress = bar,
                CancellationToken = cancellationToken,
            };
            result = request.Has(MpiOption.Flag)
                ? MpiRun.Run(command, values, context, message => Complain(streams, message))
                : command.Run(request, context);
        }

        if (result is null)
        {
            return ExitCode.Done;
        }

        result.Warnings.ForEach(warning => Complain(streams, "warning: " + warning));
        Show(result, json, arrayOnOutput ? streams.OpenError : streams.OpenOutput);
        return result.ExitCode;
    }

    // With a command already named, start-up need not build the options of the others.
    private static Verb Grammar(Command? chosen)
    {
        var help = new HelpOption { Recursive = true };
        help.Action = new ExamplesHelp((HelpAction)help.Action!);
        var root = new Verb(ProgramName, "Logarithms, powers and solves of a symmetric positive definite Toeplitz matrix T.")
        {
            help,
            new VersionOption(),
        };
        foreach (Command command in chosen is null ? CommandList.All : new[] { chosen })
        {
            var verb = new Verb(command.Name, command.Summary);
            foreach (OptionSpec option in command.Options)
            {
                Add(verb, option);
            }

            verb.Options.Add(new Option<bool>(JsonFlag) { Description = "Print one JSON object in place of the summary." });
            root.Subcommands.Add(verb);
        }

        return root;
    }

    private static void Add(Verb verb, OptionSpec option)
    {
        switch (option.Kind)
        {
            case OptionKind.Argument:
                verb.Arguments.Add(new Argument<string>(option.ValueName) { Description = option.Description });
                break;
            case OptionKind.Flag:
                verb.Options.Add(new Option<bool>(option.ToString()) { Description = option.Description, Arity = ArgumentArity.Zero });
                break;
            default:
                verb.Options.Add(
                    new Option<string>(option.ToString()) { Description = option.Description, HelpName = option.ValueName });
                break;
        }
    }

    private static UsageException Misuse(ParseResult parsed, Command? command)
    {
        string cause = parsed.UnmatchedTokens switch
        {
            [var first, ..] when command is null => $"'{first}' is not a command.",
            [var first, ..] => $"{command.Name} does not take '{first}'.",
            _ => parsed.Errors[0].Message,
        };
        return new UsageException($"{cause} See '{ProgramName} {(command is null ? "" : command.Name + " ")}--help'.");
    }

    private static void Show(Result result, bool json, Func<Stream> open)
    {
        using Stream stream = open();
        if (json)
        {
            using (var writer = new Utf8JsonWriter(stream))
            {
                result.WriteJson(writer);
            }

            stream.WriteByte((byte)'\n');
        }
        else
        {
            using var writer = new StreamWriter(stream);
            Summary.Write(writer, result);
        }
    }

    private static void Complain(StandardStreams streams, string message)
    {
        using var writer = new StreamWriter(streams.OpenError());
        writer.WriteLine($"{ProgramName}: {message}");
    }
}
