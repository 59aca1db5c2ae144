using System.Numerics;
using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// Takes a panel's entries to the coefficients of its basis, and back. A long panel goes by way of short blocks, on each of
/// which a few terms hold all that the panel's basis resolves. The passes then run at memory speed, from small tables.
/// </summary>
internal sealed class PanelTransform
{
    /// <summary>With this many blocks or more, these terms leave 1e-17 of a vector that the panel's terms resolve.</summary>
    private const int LeastBlocks = 64, BlockTerms = RepeatedBlock.Columns;

    /// <summary>Shorter blocks than this would cost more in calls than they save.</summary>
    private const int ShortestBlock = 16;

    /// <summary>The table of a block this long stays in the first-level cache. A longer one is taken only past this many blocks.</summary>
    private const int CachedBlock = 256, ManyBlocks = 256;

    private static readonly LengthCache<PanelTransform> Cache = new(length => new(GramBasis.OfPanel(length)));

    /// <summary>The basis of a whole block at its entries, and that of the shorter one after them, if there is one.</summary>
    private readonly WideView? block, last;

    /// <summary>The panel's basis in those of the blocks. A short panel has no blocks, and this is its basis at its entries.</summary>
    private readonly WideView joint;

    /// <summary>The entries that whole blocks cover, and those blocks' moments.</summary>
    private readonly int covered, coveringMoments;

    private PanelTransform(GramBasis basis)
    {
        if (basis.Length < LeastBlocks * ShortestBlock)
        {
            joint = Table(basis);
            return;
        }

        int wanted = Math.Clamp(CachedBlock, basis.Length / ManyBlocks, basis.Length / LeastBlocks);
        var whole = new GramBasis(1 << BitOperations.Log2((uint)wanted), BlockTerms);
        (int blocks, int left) = Math.DivRem(basis.Length, whole.Length);
        (block, covered, coveringMoments) = (Table(whole), blocks * whole.Length, blocks * BlockTerms);
        int rows = coveringMoments + Math.Min(left, BlockTerms);
        joint = new(ViewExtensions.Aligned(rows, basis.Terms), ViewExtensions.Aligned(rows, basis.Terms));
        for (int b = 0; b < blocks; b++)
        {
            basis.Restrict(b * whole.Length, whole).CopyTo(joint.Slice((b * BlockTerms)..((b + 1) * BlockTerms), ..));
        }

        if (left > 0)
        {
            var shorter = new GramBasis(left, Math.Min(left, BlockTerms));
            last = Table(shorter);
            basis.Restrict(covered, shorter).CopyTo(joint.Slice(coveringMoments.., ..));
        }
    }

    public static PanelTransform Of(int length) => Cache.Get(length);

    /// <summary>coefficients = Pᵀ·x.</summary>
    [SkipLocalsInit]
    public void Project(ReadOnlySpan<double> x, Span<double> coefficients)
    {
        if (block is not { } table)
        {
            MatrixVector.Dots(joint.High, x, coefficients);
            return;
        }

        Span<double> moments = stackalloc double[joint.Rows];
        RepeatedBlock.Dots(table.High, x[..covered], moments);
        if (last is { } lastTable)
        {
            MatrixVector.Dots(lastTable.High, x[covered..], moments[coveringMoments..]);
        }

        MatrixVector.Dots(joint.High, moments, coefficients);
    }

    /// <summary>y = scale·y + P·coefficients.</summary>
    public void AddExpansion(ReadOnlySpan<double> coefficients, Span<double> y, double scale = 1)
    {
        Span<double> uncovered = y[covered..];
        Vectors.Scale(uncovered, scale, uncovered);
        if (block is not { } table)
        {
            MatrixVector.AddCombination(joint.High, coefficients, y);
            return;
        }

        Span<double> moments = stackalloc double[joint.Rows];
        MatrixVector.AddCombination(joint.High, coefficients, moments);
        RepeatedBlock.AddCombinations(table.High, moments, scale, y[..covered]);
        if (last is { } lastTable)
        {
            MatrixVector.AddCombination(lastTable.High, moments[coveringMoments..], uncovered);
        }
    }

    /// <summary>y += P·coefficients in double-double, so that the sum keeps its digits however much cancels.</summary>
    public void AddExactExpansion(ReadOnlySpan<double> coefficients, MatrixView y)
    {
        var series = WideView.Of(new DenseMatrix(coefficients.Length, 1, [.. coefficients]));
        if (block is not { } table)
        {
            WideProduct.Add(WideView.Of(y), joint, series);
            return;
        }

        // Each block is a column of a matrix product. The sums' low parts are not wanted, so a few columns' room serves them all.
        WideView moments = joint * series;
        WideView weights = new(Fold(moments.High, coveringMoments, BlockTerms), Fold(moments.Low, coveringMoments, BlockTerms));
        MatrixView sums = Fold(y, covered, table.Rows), low = new DenseMatrix(table.Rows, WideProduct.TileColumns);
        for (int b = 0; b < sums.Columns; b += low.Columns)
        {
            int count = Math.Min(low.Columns, sums.Columns - b);
            low.Clear();
            WideProduct.Add(new(sums.Slice(.., b..(b + count)), low.Slice(.., ..count)), table, weights.Slice(.., b..(b + count)));
        }

        if (last is { } lastTable)
        {
            WideProduct.Add(WideView.Of(y.Slice(covered.., ..)), lastTable, moments.Slice(coveringMoments.., ..));
        }
    }

    /// <summary>The first entries of a column, as a matrix of so many rows.</summary>
    private static MatrixView Fold(MatrixView column, int entries, int rows) => new(column.Data, column.Offset, rows, entries / rows, rows);

    private static WideView Table(GramBasis basis)
    {
        WideView table = basis.At(0, basis.Length);
        return new(table.High.AlignedCopy(), table.Low.AlignedCopy());
    }
}
