namespace HpcMarkov.Benchmarks;

/// <summary>T^−1/2·b for one vector, to 1e-12, against <see cref="Lanczos"/>.</summary>
internal sealed class LanczosStudy : IStudy
{
    private const string Topic = "Lanczos";

    public IEnumerable<Table> Run()
    {
        var table = new Table(
            Topic, ["Model", "n", "Lanczos steps", "Lanczos", "Ours, one thread", "Ours, two threads", "One thread ÷ Lanczos"]);
        string[] models = [Inputs.MildAutoregression, Inputs.MildFgn, Inputs.Autoregression, Inputs.Fgn];
        foreach (string model in models.Where(model => Settings.Selects(Topic, model)))
        {
            foreach (int n in Settings.Orders([1 << 12, 1 << 16], 1 << 18))
            {
                double[] column = Inputs.Column(model, n), b = Inputs.Noise(n), y = new double[n];
                double Ours(ComputeOptions options) => Timing.Of(
                    () => SymmetricToeplitz.FromColumn(column).ApplyFunction(MatrixFunction.InverseSqrt, b, y, options)).Median;
                (int steps, double peer) = Measure(column, b);
                double one = Ours(Inputs.OneThread), two = Ours(Inputs.TwoThreads);
                table.Add(
                    model, Format.Order(n), $"{steps}", Format.Cost(peer, n), Format.Cost(one, n), Format.Cost(two, n),
                    Format.Number(one / peer));
            }
        }

        return [table];
    }

    public static (int Steps, double Seconds) Measure(double[] column, double[] b)
    {
        var reference = new double[b.Length];
        SymmetricToeplitz.FromColumn(column).InverseSqrt().Apply(b, reference);
        var lanczos = new Lanczos(column, b, reference, Inputs.OneThread.Tolerance!.Value);
        return (lanczos.Steps, Timing.Of(lanczos.Run).Median);
    }
}
