using System.CommandLine;
using HpcMarkov.Benchmarks;

var quick = new Option<bool>("--quick") { Description = "Fewer sizes and repetitions." };
var docs = new Option<bool>("--docs") { Description = "Also put the tables and the plot into docs/." };
var filter = new Option<string>("--filter") { Description = "Parts of the names Topic.Case to run, separated by commas." };
var largest = new Option<int?>("--largest") { Description = "Leaves out every larger order." };
var command = new RootCommand("HpcMarkov's benchmarks. Run them from the repository's root.") { quick, docs, filter, largest };
command.SetAction(parsed =>
{
    Settings.Current = new(
        parsed.GetValue(quick), parsed.GetValue(docs), (parsed.GetValue(filter) ?? "").Split(','),
        parsed.GetValue(largest) ?? int.MaxValue);
    return Suite.Run();
});
return command.Parse(args).Invoke();
