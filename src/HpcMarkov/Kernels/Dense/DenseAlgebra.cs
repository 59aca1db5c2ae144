using System.Numerics;

namespace HpcMarkov;

/// <summary>The dense algebra that a backend supplies. Arguments are left as they were, and no dimension is zero.</summary>
internal abstract class DenseAlgebra
{
    /// <summary>A·B, with either factor transposed first.</summary>
    public abstract DenseMatrix Multiply(DenseMatrix a, DenseMatrix b, bool transposeA = false, bool transposeB = false);

    /// <summary>A = Q·R for a matrix with no more columns than rows: Q has the shape of A, and R is upper triangular.</summary>
    public abstract (DenseMatrix Q, DenseMatrix R) Qr(DenseMatrix a);

    /// <summary>A = U·diag(values)·Vᵀ, with min(rows, columns) values in falling order.</summary>
    public abstract (DenseMatrix U, double[] Values, DenseMatrix V) Svd(DenseMatrix a);

    /// <summary>The eigenvalues of a symmetric matrix in rising order, and orthonormal eigenvectors as columns.</summary>
    public abstract (double[] Values, DenseMatrix Vectors) SymmetricEigen(DenseMatrix a);

    /// <summary>The eigenvalues of a square matrix, in any order.</summary>
    public abstract Complex[] Eigenvalues(DenseMatrix a);

    /// <summary>A⁻¹·B by elimination with partial pivoting. An exactly singular A gives entries that are not finite.</summary>
    public abstract DenseMatrix Solve(DenseMatrix a, DenseMatrix b);

    /// <summary>The X that minimizes ‖A·X − B‖, for A of full column rank.</summary>
    public DenseMatrix LeastSquares(DenseMatrix a, DenseMatrix b)
    {
        (DenseMatrix q, DenseMatrix r) = Qr(a);
        return Solve(r, Multiply(q, b, transposeA: true));
    }
}
