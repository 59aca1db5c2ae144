using System.Runtime.InteropServices;
using System.Text;

namespace HpcMarkov.IO;

/// <summary>Reads one .npy array, whose header has been checked against the bytes that are really there.</summary>
internal sealed class NpyReader
{
    // 256 KiB of doubles: a piece is still in the second-level cache when it is checked.
    private const int PieceLength = 1 << 15;

    private readonly Stream _stream;
    private readonly string _name;
    private readonly NpyHeader _header;
    private readonly NpyElement _element;
    private readonly CancellationToken _cancellationToken;
    private byte[]? _bytes;
    private long _valuesRead;
    private bool _takesAnyNumber;

    /// <summary>Reads the header from a stream that has <paramref name="length"/> bytes left.</summary>
    public NpyReader(Stream stream, long length, string name, CancellationToken cancellationToken)
    {
        (_stream, _name, _cancellationToken) = (stream, name, cancellationToken);
        _header = NpyHeader.Read(stream, name, out int headerLength);
        _element = NpyElement.Parse(_header.Type, name);
        long[] shape = _header.Shape;
        double columns = shape.Skip(1).Aggregate(1.0, (product, extent) => product * extent);
        (Rows, Columns) = (shape.Length > 0 ? shape[0] : 1, (long)columns);
        double needed = Rows * columns * _element.Size;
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

    /// <summary>Reads a real vector or matrix, all of whose values must be finite.</summary>
    public RealArray ReadArray()
    {
        if (_header.Shape.Length > 2)
        {
            throw new FileContentException(_name, $"it has {_header.Shape.Length} dimensions, where a vector or a matrix is needed");
        }

        int[] shape = Shapes.OfFile(_header.Shape, _name);
        return new RealArray(ReadColumnMajor(shape), shape);
    }

    /// <summary>Reads any array of numbers, and leaves it to the caller to judge them.</summary>
    public Table ReadTable()
    {
        _takesAnyNumber = true;
        int[] shape = Shapes.OfFile(_header.Shape, _name);
        if (_element.Kind != 'c')
        {
            return new Table(new RealArray(ReadColumnMajor(shape), shape));
        }

        // The two parts are one more axis, the fastest in the file.
        if (_header.FortranOrder)
        {
            return Table.OfPairs(ReadColumnMajor([2, .. shape]).Span, shape, _name);
        }

        Memory<double> parts = ReadColumnMajor([.. shape, 2]);
        int count = parts.Length / 2;
        return new Table(new RealArray(parts[..count], shape)) { Imaginary = new RealArray(parts[count..], shape) };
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
                Shapes.Gather(whole.Values.Span[i..], rows.Length, row);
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

    private Memory<double> ReadColumnMajor(int[] shape)
    {
        Memory<double> values = RealArray.AllocateAligned(Shapes.Count(shape), _name);
        if (_header.FortranOrder)
        {
            Read(values.Span);
        }
        else
        {
            Shapes.FromRowMajor(Read, shape, values.Span, _name);
        }

        return values;
    }

    // Reads the next values in the file's order.
    private void Read(Span<double> values)
    {
        if (_element.Kind == 'U')
        {
            throw new FileContentException(_name, $"it holds strings; save real numbers as float64");
        }

        if (_element.Kind == 'c' && !_takesAnyNumber)
        {
            throw new FileContentException(_name, $"it holds complex numbers, where real ones are needed");
        }

        NpyElement part = _element.Part;
        while (!values.IsEmpty)
        {
            _cancellationToken.ThrowIfCancellationRequested();
            Span<double> piece = values[..Math.Min(values.Length, PieceLength)];
            if (part.IsNativeDouble)
            {
                Fill(MemoryMarshal.AsBytes(piece));
            }
            else
            {
                _bytes ??= new byte[Math.Min(Rows * Columns, PieceLength) * _element.Size];
                Span<byte> bytes = _bytes.AsSpan(0, piece.Length * part.Size);
                Fill(bytes);
                part.Convert(bytes, piece);
            }

            if (!_takesAnyNumber && Finite.IndexOfOther(piece) is >= 0 and int index)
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
}
