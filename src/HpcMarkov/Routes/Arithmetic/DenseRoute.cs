namespace HpcMarkov;

/// <summary>f of a dense symmetric matrix, measured against its eigensystem.</summary>
internal sealed class DenseRoute : SymmetricRoute<double[,]>
{
    private readonly double[] eigenvalues;
    private readonly DenseOperand eigenvectors;

    public DenseRoute(ArithmeticRequest request, double[,] matrix)
        : base(request)
    {
        (DenseMatrix entries, int exponent) = DenseInput.Read(matrix);
        DenseInput.RequireSymmetric(entries, nameof(matrix));
        var symmetric = DenseOperand.Create(entries.Rows, (i, j) => (entries[i, j] + entries[j, i]) / 2, request.Work);
        (eigenvalues, DenseMatrix vectors) = request.Work.Backend.Dense.SymmetricEigen(symmetric.Entries);
        eigenvectors = new(vectors, request.Work);

        double rounding = symmetric.Rounding(Vectors.MaxMagnitude(eigenvalues), 1);
        var inner = new Interval(eigenvalues[0], eigenvalues[^1]);
        Argument = request.Enclose(symmetric, exponent, new(new(inner.Lower - rounding, inner.Upper + rounding), inner));
    }

    protected override EnclosedOperand Argument { get; }

    protected override ReferenceFunction Reference(MatrixFunction part, RationalFit? used) =>
        ReferenceFunction.OfEigensystem(Argument, eigenvalues, eigenvectors, part);

    protected override ScaledOperand Finished(ScaledOperand value) =>
        value with { Matrix = ((DenseOperand)value.Matrix).Symmetrized() };

    protected override double[,] ToResult(ScaledOperand value)
    {
        DenseMatrix entries = ((DenseOperand)value.Matrix).Symmetrized().Entries;
        double[,] result = Require.SquareArray(entries.Rows);
        for (int i = 0; i < entries.Rows; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                result[i, j] = result[j, i] = Scaling.Restore(entries[i, j], value.Exponent);
            }
        }

        return result;
    }
}
