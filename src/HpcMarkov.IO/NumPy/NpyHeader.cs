using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace HpcMarkov.IO;

/// <summary>The header of a .npy file: a Python dictionary with the element type, the order and the shape.</summary>
internal sealed record NpyHeader(string Type, bool FortranOrder, long[] Shape)
{
    // NumPy's own limit is 10,000; the arrays read here need about a hundred.
    private const int LongestText = 1 << 16;
    private const int Alignment = 64;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>Reads a header, and tells how many bytes it took.</summary>
    public static NpyHeader Read(Stream stream, string name, out int length)
    {
        Span<byte> start = stackalloc byte[8];
        Fill(stream, start, name);
        if (!start.StartsWith(Magic))
        {
            throw new FileContentException(name, $"it is not a .npy array");
        }

        if (start[6] is < 1 or > 3)
        {
            throw new FileContentException(name, $"it has .npy version {start[6]}, and only 1 to 3 are known");
        }

        Span<byte> size = [0, 0, 0, 0];
        int sizeLength = start[6] == 1 ? 2 : 4;
        Fill(stream, size[..sizeLength], name);
        uint textLength = BinaryPrimitives.ReadUInt32LittleEndian(size);
        byte[] text = textLength <= LongestText ? new byte[textLength] : throw Damaged(name);
        Fill(stream, text, name);
        length = start.Length + sizeLength + text.Length;
        return Parse(Encoding.UTF8.GetString(text), name);
    }

    public void Write(Stream stream)
    {
        string shape = string.Join(", ", Shape) + (Shape.Length == 1 ? "," : "");
        string text = $"{{'descr': '{Type}', 'fortran_order': {(FortranOrder ? "True" : "False")}, 'shape': ({shape}), }}";
        int prefix = Magic.Length + 4;
        int length = ((prefix + text.Length + Alignment) / Alignment * Alignment) - prefix;
        stream.Write([.. Magic, 1, 0, (byte)length, (byte)(length >> 8)]);
        stream.Write(Encoding.UTF8.GetBytes(text.PadRight(length - 1) + "\n"));
    }

    private static NpyHeader Parse(string text, string name)
    {
        text = string.Concat(text.Replace('"', '\'').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        if (text.Contains("'descr':[", StringComparison.Ordinal))
        {
            throw new FileContentException(name, $"it holds a structured array; save one field of real numbers");
        }

        bool fortranOrder = text.Contains("'fortran_order':True", StringComparison.Ordinal);
        if (!fortranOrder && !text.Contains("'fortran_order':False", StringComparison.Ordinal))
        {
            throw Damaged(name);
        }

        string[] extents = Between("'shape':(", ')').Split(',', StringSplitOptions.RemoveEmptyEntries);
        long[] shape = new long[extents.Length];
        for (int i = 0; i < shape.Length; i++)
        {
            // Python 2 wrote long integers with a suffix.
            if (!long.TryParse(extents[i].TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out shape[i]))
            {
                throw Damaged(name);
            }
        }

        return new NpyHeader(Between("'descr':'", '\''), fortranOrder, shape);

        string Between(string opening, char closing)
        {
            int start = text.IndexOf(opening, StringComparison.Ordinal);
            int end = start < 0 ? -1 : text.IndexOf(closing, start + opening.Length);
            return end < 0 ? throw Damaged(name) : text[(start + opening.Length)..end];
        }
    }

    private static void Fill(Stream stream, Span<byte> bytes, string name)
    {
        if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
        {
            throw new FileContentException(name, $"it is truncated inside its .npy header");
        }
    }

    private static FileContentException Damaged(string name) => new(name, $"its .npy header is damaged");
}
