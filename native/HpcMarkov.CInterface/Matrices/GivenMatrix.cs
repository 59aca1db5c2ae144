namespace HpcMarkov.CInterface;

/// <summary>Finds the kind of a Toeplitz matrix that C gives by its entries.</summary>
internal static unsafe class GivenMatrix
{
    /// <summary>One that turns out to be real and symmetric is offered all that such a one is.</summary>
    public static Matrix Read(double* column, long rows, double* row, long columns, int isComplex)
    {
        int parts = isComplex == 0 ? 1 : 2;
        bool rowIsImplied = row is null && columns == rows;
        ReadOnlySpan<double> down = Arguments.Block(column, Arguments.Length(rows), parts);
        ReadOnlySpan<double> across = rowIsImplied ? [] : Arguments.Block(row, Arguments.Length(columns), parts);
        if (isComplex != 0)
        {
            return ComplexMatrix.Create(down, across);
        }

        if (rowIsImplied || down[1..].SequenceEqual(across[1..]))
        {
            return new SymmetricMatrix(SymmetricToeplitz.FromColumn(down));
        }

        return new GeneralMatrix(down, across);
    }
}
