using System.Runtime.InteropServices;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace HpcMarkov.Usage.Tests;

/// <summary>
/// One program that does a page's samples in order. Each C# sample is a local function inside the one before it, so it sees
/// the earlier variables and may also declare their names anew.
/// </summary>
internal static class PageProgram
{
    private static readonly string[] Implicit =
    [
        "System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Threading", "System.Threading.Tasks", "HpcMarkov",
    ];

    private static readonly Lazy<MetadataReference[]> References = new(() =>
    [
        .. Directory.GetFiles(RuntimeEnvironment.GetRuntimeDirectory(), "System*.dll")
            .Concat(Directory.GetFiles(ProgramFolder, "HpcMarkov*.dll"))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ]);

    /// <summary>The build of the hpcmarkov program, which holds every library.</summary>
    public static string ProgramFolder => Checkout.Output("src/HpcMarkov.Cli");

    /// <summary>Compiles the page into the sandbox, and returns the command that runs it.</summary>
    /// <param name="page">Its name in messages.</param>
    /// <param name="samples">Its samples.</param>
    /// <param name="command">The shell command for a sample that is not C#.</param>
    /// <param name="sandbox">Where the program goes.</param>
    public static string Compile(string page, IReadOnlyList<Sample> samples, Func<Sample, string> command, Sandbox sandbox)
    {
        var compilation = CSharpCompilation.Create(
            "page", [CSharpSyntaxTree.ParseText(Source(page, samples, command))],
            References.Value, new(OutputKind.ConsoleApplication));
        sandbox.Run($"cp -rs '{ProgramFolder}' .page");
        Microsoft.CodeAnalysis.Emit.EmitResult result = compilation.Emit(sandbox.At(".page/page.dll"));
        return result.Success
            ? "dotnet exec --runtimeconfig .page/HpcMarkov.Cli.runtimeconfig.json .page/page.dll"
            : throw new ScriptException(
                string.Join('\n', result.Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error)));
    }

    private static string Source(string page, IReadOnlyList<Sample> samples, Func<Sample, string> command)
    {
        StringBuilder usings = new(string.Concat(Implicit.Select(name => $"using {name};\n"))), body = new(), types = new();
        int depth = 0;
        foreach (Sample sample in samples)
        {
            if (sample.Kind != SampleKind.CSharp)
            {
                body.AppendLine("PageShell.Run(" + SymbolDisplay.FormatLiteral(command(sample), quote: true) + ");");
                continue;
            }

            CompilationUnitSyntax unit = SyntaxFactory.ParseCompilationUnit(sample.Code);
            if (unit.GetDiagnostics().FirstOrDefault(found => found.Severity == DiagnosticSeverity.Error) is { } error)
            {
                throw new ScriptException($"{page}, in the sample at line {sample.Line}: {error}");
            }

            string name = $"Sample{sample.Line}", opening = $"{(sample.Runs ? $"await {name}();" : "")} async Task {name}() {{";
            body.AppendLine(opening);
            foreach (SyntaxNode node in unit.ChildNodes())
            {
                string place = $"#line {sample.Line + node.GetLocation().GetLineSpan().StartLinePosition.Line} \"{page}\"";
                (node is UsingDirectiveSyntax ? usings : node is GlobalStatementSyntax ? body : types)
                    .AppendLine(place).AppendLine(node.ToString());
            }

            body.Append(sample.Runs ? "" : "}\n");
            depth += sample.Runs ? 1 : 0;
        }

        return $$"""
            {{usings}}{{body}}{{new string('}', depth)}}
            {{types}}
            static class PageShell
            {
                public static void Run(string command)
                {
                    using var shell = System.Diagnostics.Process.Start("bash", ["-c", command]);
                    shell.WaitForExit();
                    if (shell.ExitCode != 0) Environment.Exit(shell.ExitCode);
                }
            }
            """;
    }
}
