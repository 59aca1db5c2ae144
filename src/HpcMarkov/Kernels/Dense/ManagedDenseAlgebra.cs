using System.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace HpcMarkov;

/// <summary>Math.NET's managed routines, called directly: its global provider belongs to the host program.</summary>
internal sealed class ManagedDenseAlgebra : DenseAlgebra
{
    public static ManagedDenseAlgebra Instance { get; } = new();

    private static ManagedLinearAlgebraProvider Routines => ManagedLinearAlgebraProvider.Instance;

    public override DenseMatrix Multiply(DenseMatrix a, DenseMatrix b, bool transposeA = false, bool transposeB = false)
    {
        (a, b) = (transposeA ? a.Transpose() : a, transposeB ? b.Transpose() : b);
        var product = new DenseMatrix(a.Rows, b.Columns);
        Routines.MatrixMultiply(a.Values, a.Rows, a.Columns, b.Values, b.Rows, b.Columns, product.Values);
        return product;
    }

    public override (DenseMatrix Q, DenseMatrix R) Qr(DenseMatrix a)
    {
        DenseMatrix q = a.Copy(), r = new(a.Columns, a.Columns);
        Routines.ThinQRFactor(q.Values, a.Rows, a.Columns, r.Values, new double[a.Columns]);
        return (q, r);
    }

    public override (DenseMatrix U, double[] Values, DenseMatrix V) Svd(DenseMatrix a)
    {
        if (a.Rows < a.Columns)
        {
            (DenseMatrix v, double[] same, DenseMatrix u) = Svd(a.Transpose());
            return (u, same, v);
        }

        if (a.Rows > a.Columns)
        {
            (DenseMatrix q, DenseMatrix r) = Qr(a);
            (DenseMatrix u, double[] same, DenseMatrix v) = Svd(r);
            return (Multiply(q, u), same, v);
        }

        DenseMatrix left = new(a.Rows, a.Rows), right = new(a.Rows, a.Rows);
        var values = new double[a.Rows];

        // Once in some thousands of graded matrices, rounding keeps Math.NET's iteration from ending. Any other rounding frees it.
        for (double scale = 1; ; scale *= 0.9)
        {
            try
            {
                var scaled = new double[a.Values.Length];
                Vectors.Scale(a.Values, scale, scaled);
                Routines.SingularValueDecomposition(true, scaled, a.Rows, a.Columns, values, left.Values, right.Values);
                Vectors.Scale(values, 1 / scale, values);
                return (left, values, right.Transpose());
            }
            catch (MathNet.Numerics.NonConvergenceException) when (scale > 0.5)
            {
            }
        }
    }

    public override (double[] Values, DenseMatrix Vectors) SymmetricEigen(DenseMatrix a)
    {
        Complex[] values = Eigen(a, symmetric: true, out DenseMatrix vectors);
        return (Array.ConvertAll(values, value => value.Real), vectors);
    }

    public override Complex[] Eigenvalues(DenseMatrix a) => Eigen(a, symmetric: false, out _);

    public override DenseMatrix Solve(DenseMatrix a, DenseMatrix b)
    {
        DenseMatrix solution = b.Copy();
        Routines.LUSolve(b.Columns, a.Copy().Values, a.Rows, solution.Values);
        return solution;
    }

    private static Complex[] Eigen(DenseMatrix a, bool symmetric, out DenseMatrix vectors)
    {
        var values = new Complex[a.Rows];
        vectors = DenseMatrix.Create(a.Rows, a.Rows, (row, column) => row == column ? 1 : 0);
        Routines.EigenDecomp(symmetric, a.Rows, a.Copy().Values, vectors.Values, values, new double[a.Values.Length]);
        return values;
    }
}
