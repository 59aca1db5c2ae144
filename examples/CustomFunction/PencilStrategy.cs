using HpcMarkov;
using MathNet.Numerics.LinearAlgebra;

namespace CustomFunction;

/// <summary>
/// Poles from the eigenvalues of a Loewner pencil, and residues by least squares. It need not judge its own accuracy: the
/// engine measures the result, and tries a lower degree if this one fails.
/// </summary>
internal sealed class PencilStrategy : IInterpolantStrategy
{
    public string Name => "pencil";

    public RationalInterpolant? Interpolate(MarkovFunction markovFunction, ReadOnlySpan<double> nodes)
    {
        int m = nodes.Length / 2;
        double[] z = nodes.ToArray(), f = Array.ConvertAll(z, markovFunction.Evaluate);
        Matrix<double> DividedDifferences(Func<int, double> g) =>
            CreateMatrix.Dense(m, m, (i, j) => (g(2 * i) - g((2 * j) + 1)) / (z[2 * i] - z[(2 * j) + 1]));

        Matrix<double> pencil = DividedDifferences(k => f[k]).Solve(DividedDifferences(k => z[k] * f[k]));
        if (!pencil.ForAll(double.IsFinite))
        {
            return null;
        }

        double[] poles = [.. pencil.Evd().EigenValues.Select(value => value.Real)];
        double[] residues = [.. CreateMatrix.Dense(2 * m, m, (k, j) => 1 / (z[k] - poles[j])).QR().Solve(CreateVector.Dense(f))];
        return residues.All(double.IsFinite) ? new PartialFractions(poles, residues) : null;
    }
}
