namespace HpcMarkov;

/// <summary>
/// The core X of F = Toeplitz(c) + P·X·Pᵀ, as its two folded halves. With K = F − Toeplitz(c) and u its first column,
/// K − Z·K·Zᵀ = R + e₁·uᵀ + u·e₁ᵀ − u[0]·e₁·e₁ᵀ, where R = ±Σ (w·wᵀ − v·vᵀ) holds the steps down F's diagonals. So X − S·X·Sᵀ is
/// that on the panels, and since S is block bidiagonal, X comes block by block.
/// </summary>
internal sealed record PanelCore(MatrixView Even, MatrixView Odd)
{
    /// <summary>What the mesh leaves out of K, and the sweep's rounding, may exceed their traces by about this factor.</summary>
    private const double Margin = 2;

    /// <summary>R on the panels, for the columns up to the end of the middle panel.</summary>
    public static MatrixView Steps(PanelGenerators source, PanelFold fold)
    {
        PanelMesh mesh = source.Mesh;
        DenseMatrix w = source.Generators, v = new(mesh.Size, source.Rank);
        var reversed = new double[mesh.Size];
        for (int k = 0; k < source.Rank; k++)
        {
            fold.Reverse(w.Column(k), reversed);
            PanelShift.Add(mesh, reversed, v.Column(k));
        }

        Range columns = ..mesh.Middle.Coefficients.End;
        MatrixView steps = ViewExtensions.Aligned(mesh.Size, columns.End.Value);
        steps.Clear();
        ViewProduct.Add(steps, -source.Sign, v, ((MatrixView)v).Slice(columns, ..), transposeB: true);
        ViewProduct.Add(steps, source.Sign, w, ((MatrixView)w).Slice(columns, ..), transposeB: true);
        return steps;
    }

    /// <summary>Finds X, overwriting the steps. Returns it with an estimate of the 2-norm of K − P·X·Pᵀ, as measured.</summary>
    public static (PanelCore Core, double Error) Solve(
        PanelMesh mesh, PanelFold fold, MatrixView steps, ReadOnlySpan<double> firstColumn)
    {
        firstColumn.CopyTo(steps.Column(0));
        for (int j = 0; j < mesh.Panels[0].Terms; j++)
        {
            steps[0, j] = firstColumn[j];
        }

        Sweep(mesh, steps);
        MatrixView[] halves = ViewExtensions.AlignedSquares(2, fold.Size);
        var core = new PanelCore(halves[0], halves[1]);
        for (int j = 0; j < mesh.Middle.Offset; j++)
        {
            fold.Fold(steps.Column(j), core.Even.Column(j), core.Odd.Column(j), j);
        }

        fold.Complete(steps.Slice(mesh.Middle.Coefficients, mesh.Middle.Coefficients), core.Even, core.Odd);
        return (core, Margin * (Unresolved(mesh, steps) + Asymmetry(mesh, steps)));
    }

    /// <summary>The symmetries give all other blocks from those between a panel and the ones from it to its image.</summary>
    private static void Sweep(PanelMesh mesh, MatrixView x)
    {
        var scratch = new DenseMatrix(GramBasis.LongestUnitPanel, GramBasis.LongestUnitPanel);
        for (int b = 0; b <= mesh.MiddleIndex; b++)
        {
            Panel column = mesh.Panels[b];
            var right = PanelShift.Of(column);

            // K's row just above the block, and its column just to the left, in coefficients; and the entry where they meet.
            double[] above = new double[column.Terms], beside = new double[mesh.Size];
            double corner = 0;
            if (b > 0)
            {
                Panel before = mesh.Panels[b - 1];
                double[] last = PanelShift.Of(before).Last;
                MatrixVector.AddCombination(x.Slice(.., before.Coefficients), last, beside);
                beside.AsSpan(column.Coefficients).CopyTo(above);
                corner = Vectors.Dot(last, beside.AsSpan(before.Coefficients));
            }

            for (int a = b; a <= mesh.Image(b); a++)
            {
                Panel row = mesh.Panels[a];
                var left = PanelShift.Of(row);
                MatrixView block = x.Slice(row.Coefficients, column.Coefficients);
                AddInflow(block, left, right, above, beside.AsSpan(row.Coefficients), corner);
                PanelShift.SumPowers(left, right, block, scratch);
                MatrixVector.Dots(block, left.Last, above);
                corner = Vectors.Dot(left.Last, beside.AsSpan(row.Coefficients));
            }
        }
    }

    /// <summary>Adds what the diagonals carry into a block through its first row, its first column and its corner.</summary>
    private static void AddInflow(
        MatrixView block, PanelShift left, PanelShift right, ReadOnlySpan<double> above, ReadOnlySpan<double> beside, double corner)
    {
        Span<double> firstRow = stackalloc double[block.Columns], firstColumn = stackalloc double[block.Rows];
        MatrixVector.AddCombination(right.Block, above, firstRow);
        Vectors.MultiplyAdd(right.First, corner, firstRow, firstRow);
        MatrixVector.AddCombination(left.Block, beside, firstColumn);
        for (int j = 0; j < block.Columns; j++)
        {
            Vectors.MultiplyAdd(left.First, firstRow[j], block.Column(j), block.Column(j));
            Vectors.MultiplyAdd(firstColumn, right.First[j], block.Column(j), block.Column(j));
        }
    }

    /// <summary>The norm of the last terms of all blocks, which stand for those that are left out.</summary>
    private static double Unresolved(PanelMesh mesh, MatrixView x)
    {
        double squares = 0;
        for (int b = 0; b <= mesh.MiddleIndex; b++)
        {
            Panel column = mesh.Panels[b];
            foreach (Panel row in mesh.Panels[b..(mesh.Image(b) + 1)])
            {
                squares += Math.Pow(x.Slice(row.Tail, column.Coefficients).FrobeniusNorm(), 2);
                squares += Math.Pow(x.Slice(row.Coefficients, column.Tail).FrobeniusNorm(), 2);
            }
        }

        return Math.Sqrt(squares);
    }

    /// <summary>
    /// Each diagonal is swept up to the block between a panel and its image, which must come out symmetric about the other
    /// diagonal. Nothing made it so, and therefore its defect shows the errors gathered on the way.
    /// </summary>
    private static double Asymmetry(PanelMesh mesh, MatrixView x)
    {
        double largest = 0;
        for (int b = 0; b <= mesh.MiddleIndex; b++)
        {
            Panel column = mesh.Panels[b];
            MatrixView block = x.Slice(mesh.Panels[mesh.Image(b)].Coefficients, column.Coefficients);
            var defect = DenseMatrix.Create(column.Terms, column.Terms, (i, j) => block[i, j] - Mirrored(block, column.IsUnit, i, j));
            largest = Math.Max(largest, Vectors.Norm(defect.Values));
        }

        return largest;
    }

    /// <summary>An entry of a block's image in the other diagonal. Reversal turns entries about, and flips odd polynomials.</summary>
    private static double Mirrored(MatrixView block, bool isUnit, int i, int j)
    {
        if (isUnit)
        {
            return block[block.Rows - 1 - j, block.Rows - 1 - i];
        }

        return (i + j) % 2 == 0 ? block[j, i] : -block[j, i];
    }
}
