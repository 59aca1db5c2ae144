using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace HpcMarkov.IO;

/// <summary>Reads one .npy array, whose header has been checked against the bytes that are really there.</summary>
internal sealed class NpyReader
{
    // 256 KiB of doubles: a piece is still in the second-level cache when it is checked and transposed.
    private const int PieceLength = 1 << 15;

    // A tile of a wide array still writes whole cache lines to each column.
    private const int FewestTileRows = 16;

    private readonly Stream _stream;
    private readonly string _name;
    private readonly NpyHeader _header;
    private readonly NpyElement _element;
    private readonly CancellationToken _cancellationToken;
    private byte[]? _bytes;
    private long _valuesRead;

    /// <summary>Reads the header from a stream that has <paramref name="length"/> bytes left.</summary>
    public NpyReader(Stream stream, long length, string name, CancellationToken cancellationToken)
    {
        (_stream, _name, _cancellationToken) = (stream, name, cancellationToken);
        _header = NpyHeader.Read(stream, name, out int headerLength);
        _element = NpyElement.Parse(_header.Type, name);
        long[] shape = _header.Shape;
        if (shape.Length > 2)
        {
            throw new FileContentException(name, $"it has {shape.Length} dimensions, where a vector or a matrix is needed");
        }

        (Rows, Columns) = (shape.Length > 0 ? shape[0] : 1, shape.Length > 1 ? shape[1] : 1);
        double needed = (double)Rows * Columns * _element.Size;
        long present = length - headerLength;
        if (needed > present)
        {
            throw new FileContentException(
                name, $"it is truncated: {Rows} x {Columns} values need {needed:F0} bytes, but {present} follow the header");
        }

        if (needed < present)
        {
            throw new FileContentException(name, $"{present - needed:F0} bytes follow its array; save one array to a file");
        }
    }

    public long Rows { get; }

    public long Columns { get; }

    public RealArray ReadArray()
    {
        if (Rows == 0 || Columns == 0)
        {
            throw new FileContentException(_name, $"the array is empty");
        }

        double[] values = RealArray.Allocate(Rows * Columns, _name);
        if (_header.FortranOrder || Rows == 1 || Columns == 1)
        {
            Read(values);
        }
        else
        {
            ReadTransposed(values, (int)Rows, (int)Columns);
        }

        return _header.Shape.Length < 2 ? new RealArray(values) : new RealArray(values, (int)Rows, (int)Columns);
    }

    /// <summary>Reads each row into an array of its own, so that together they may pass the limit of one array.</summary>
    public ReadOnlyMemory<double>[] ReadRows()
    {
        if (_header.Shape.Length != 2 || Rows > ushort.MaxValue || (Rows > 0 && Columns == 0))
        {
            throw new FileContentException(_name, $"it is not a matrix of at most {ushort.MaxValue} rows that hold values");
        }

        MemoryBudget.Require(Rows * Columns * sizeof(double), $"reading {_name}");
        var rows = new ReadOnlyMemory<double>[Rows];
        RealArray? whole = _header.FortranOrder && Rows > 0 ? ReadArray() : null;
        for (int i = 0; i < rows.Length; i++)
        {
            double[] row = RealArray.Allocate(Columns, _name);
            rows[i] = row;
            if (whole is null)
            {
                Read(row);
            }
            else
            {
                Gather(whole.Values.Span[i..], rows.Length, row);
            }
        }

        return rows;
    }

    public string ReadText()
    {
        if (_element.Kind != 'U' || Rows != 1 || Columns != 1)
        {
            throw new FileContentException(_name, $"it is not a single string");
        }

        byte[] bytes = new byte[_element.Size];
        Fill(bytes);
        return new UTF32Encoding(_element.Swapped == BitConverter.IsLittleEndian, false).GetString(bytes).TrimEnd('\0');
    }

    private void ReadTransposed(Span<double> values, int rows, int columns)
    {
        int tileRows = Math.Min(rows, Math.Max(FewestTileRows, PieceLength / columns));
        double[] tile = RealArray.Allocate(tileRows * columns, _name);
        for (int row = 0, count; row < rows; row += count)
        {
            count = Math.Min(tileRows, rows - row);
            Read(tile.AsSpan(0, count * columns));
            for (int column = 0; column < columns; column++)
            {
                Gather(tile.AsSpan(column), columns, values.Slice((column * rows) + row, count));
            }
        }
    }

    // Reads the next values in the file's order.
    private void Read(Span<double> values)
    {
        if (_element.Kind == 'U')
        {
            throw new FileContentException(_name, $"it holds strings; save real numbers as float64");
        }

        while (!values.IsEmpty)
        {
            _cancellationToken.ThrowIfCancellationRequested();
            Span<double> piece = values[..Math.Min(values.Length, PieceLength)];
            if (_element.IsNativeDouble)
            {
                Fill(MemoryMarshal.AsBytes(piece));
            }
            else
            {
                _bytes ??= new byte[Math.Min(Rows * Columns, PieceLength) * _element.Size];
                Span<byte> bytes = _bytes.AsSpan(0, piece.Length * _element.Size);
                Fill(bytes);
                _element.Convert(bytes, piece);
            }

            if (IndexOfNotFinite(piece) is >= 0 and int index)
            {
                throw new FileContentException(_name, $"entry {Place(_valuesRead + index)} is {piece[index]}, which is not finite");
            }

            _valuesRead += piece.Length;
            values = values[piece.Length..];
        }
    }

    private void Fill(Span<byte> bytes)
    {
        if (_stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
        {
            throw new FileContentException(_name, $"it is truncated after {_valuesRead} of {Rows * Columns} values");
        }
    }

    private string Place(long index) =>
        _header.Shape.Length < 2 ? $"[{index}]"
        : _header.FortranOrder ? $"[{index % Rows}, {index / Rows}]"
        : $"[{index / Columns}, {index % Columns}]";

    private static void Gather(ReadOnlySpan<double> source, int stride, Span<double> destination)
    {
        for (int i = 0, from = 0; i < destination.Length; i++, from += stride)
        {
            destination[i] = source[from];
        }
    }

    // Two lanes keep up with the file, and their code is compiled ahead of time on every processor.
    private static int IndexOfNotFinite(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<Vector128<double>> pairs = MemoryMarshal.Cast<double, Vector128<double>>(values);
        Vector128<double> differences = Vector128<double>.Zero;
        foreach (Vector128<double> pair in pairs)
        {
            differences |= pair - pair; // NaN unless finite.
        }

        for (int i = differences == Vector128<double>.Zero ? 2 * pairs.Length : 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                return i;
            }
        }

        return -1;
    }
}
