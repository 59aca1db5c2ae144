namespace HpcMarkov.Cli;

/// <summary>Reads a model such as <c>matern:nu=1.5,length=500,nugget=1e-2</c>.</summary>
internal static class ModelSpec
{
    private const string Nugget = "nugget";

    private static readonly Model[] Known =
    [
        new("fgn", ["hurst"], (n, p) => Models.FractionalGaussianNoise(n, p[0])),
        new("arfima", ["d"], (n, p) => Models.Arfima(n, p[0])),
        new("ar1", ["rho"], (n, p) => Models.Autoregressive(n, p[0])),
        new("matern", ["nu", "length"], (n, p) => Models.Matern(n, p[0], p[1])),
        new("gaussian", ["length"], (n, p) => Models.Gaussian(n, p[0])),
        new("laplacian", [], (n, _) => Models.Laplacian(n)),
        new("fractional-laplacian", ["alpha"], (n, p) => Models.FractionalLaplacian(n, p[0])),
    ];

    /// <summary>The first column of the model's matrix.</summary>
    public static double[] Column(string spec, int order)
    {
        string[] parts = spec.Split(':', 2, StringSplitOptions.TrimEntries);
        Model model = Array.Find(Known, known => known.Name.Equals(parts[0], StringComparison.OrdinalIgnoreCase))
            ?? throw new UsageException($"--model has no '{parts[0]}'; choose from {string.Join(", ", Known.Select(m => m.Name))}.");
        Dictionary<string, double> given = ReadParameters(model, parts.Length > 1 ? parts[1] : "");
        double[] values = Array.ConvertAll(
            model.Parameters, key => given.TryGetValue(key, out double value) ? value : throw model.Misuse($"{key} is missing"));
        double nugget = given.GetValueOrDefault(Nugget);
        if (nugget < 0)
        {
            throw model.Misuse("the nugget is negative");
        }

        try
        {
            double[] column = model.Column(order, values);
            column[0] += nugget;
            return column;
        }
        catch (ArgumentException error)
        {
            throw new UsageException($"--model {spec} --size {order}: {Failure.Cause(error)}");
        }
    }

    private static Dictionary<string, double> ReadParameters(Model model, string list)
    {
        Dictionary<string, double> given = [];
        foreach (string item in list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            string[] pair = item.Split('=', StringSplitOptions.TrimEntries);
            string key = pair[0].ToLowerInvariant();
            if (pair.Length != 2 || (key != Nugget && !model.Parameters.Contains(key)))
            {
                throw model.Misuse($"'{item}' is not one of its parameters");
            }

            if (!given.TryAdd(key, Request.ParseNumber(pair[1], $"--model {model.Name}: {key}")))
            {
                throw model.Misuse($"{key} is given twice");
            }
        }

        return given;
    }

    private sealed record Model(string Name, string[] Parameters, Func<int, double[], double[]> Column)
    {
        public UsageException Misuse(string cause)
        {
            string form = string.Join(',', Parameters.Select(key => key + "=VALUE"));
            return new($"--model {Name}: {cause}. Write {Name}{(form.Length > 0 ? $":{form}[," : "[:")}{Nugget}=VALUE].");
        }
    }
}
