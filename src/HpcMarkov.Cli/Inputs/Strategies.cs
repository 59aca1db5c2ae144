namespace HpcMarkov.Cli;

/// <summary>The names that --strategy takes.</summary>
internal static class Strategies
{
    private const string Names = "auto";

    public static readonly OptionSpec Option = new("strategy", "NAME", $"How the rational interpolant is found: {Names}.");

    public static IInterpolantStrategy? Choose(Request request) => request.Text(Option) switch
    {
        null => null,
        "auto" => InterpolantStrategy.Auto,
        _ => throw request.Invalid(Option, "one of " + Names),
    };
}
