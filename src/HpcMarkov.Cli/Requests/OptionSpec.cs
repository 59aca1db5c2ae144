namespace HpcMarkov.Cli;

/// <summary>What the value of an option stands for.</summary>
internal enum OptionKind
{
    Value,
    InputFile,
    OutputFile,
}

/// <summary>An option that takes a value, under its long name without the dashes.</summary>
internal sealed record OptionSpec(string Name, string ValueName, string Description, OptionKind Kind = OptionKind.Value)
{
    public override string ToString() => "--" + Name;
}
