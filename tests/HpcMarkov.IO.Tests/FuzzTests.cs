using System.IO.Compression;
using System.Text;

namespace HpcMarkov.IO.Tests;

/// <summary>Damaged files end in finite values or a clear refusal, without much memory.</summary>
public class FuzzTests
{
    private static readonly string[] Tokens =
        ["\"", ",", ";", "\t", "\n", "\r", " ", "#", "-", ".", "e", "0", "---", "\"\"", "nan", "x", "999999999", "(", ")", "'"];

    [TestCase("Title\n\"\",\"a\",\"b\"\n\"1\",2.5,1e-3\n\"2\",1e-3,2.5\n")]
    [TestCase("# a b\n1;0,5\n0,5;1\n")]
    [TestCase("x\n---\n1.0D0\n2 # note\n---\nend")]
    [TestCase(",0\n0,1.5\n")]
    [TestCase("0\t1\n1.5\t2.5\n")]
    [TestCase("%%MatrixMarket matrix array real symmetric\n2 2\n1\n0.5\n1\n")]
    public void Text(string text) => Survive(Mutations.Of(Encoding.UTF8.GetBytes(text), 3000, seed: 1, Tokens), ReadArray);

    [Test]
    public void Npy([Values] bool fortran) =>
        Survive(Mutations.Of(Samples.Npy("2, 2", [1, 2, 2, 1], fortran: fortran), 5000, seed: 2, Tokens), ReadArray);

    [Test]
    public void Npz([Values(CompressionLevel.NoCompression, CompressionLevel.Optimal)] CompressionLevel level) => Survive(
        Mutations.Of(Samples.Npz(level, [new("a", Samples.Npy("3,", [1, 2, 3]))]), 5000, seed: 3)
            .Where(bytes => bytes.AsSpan().StartsWith(NpzReader.Magic)),
        bytes => Assert.That(Samples.Read(bytes).Values.ToArray(), Is.EqualTo(new[] { 1, 2, 3 })));

    [Test]
    public void OperatorArchive()
    {
        byte[] original = File.ReadAllBytes(Samples.Fixture("version1.npz"));
        double trace = Load(original).Trace();
        Survive(Mutations.Of(original, 3000, seed: 4), bytes => Assert.That(Load(bytes).Trace(), Is.EqualTo(trace)));
    }

    // With right checksums, the damage reaches the checks of the content.
    [Test]
    public void OperatorArrays()
    {
        Dictionary<string, byte[]> arrays = Samples.Entries(Samples.Fixture("version1.npz"));
        Survive(
            arrays.SelectMany(entry => Mutations.Of(entry.Value, 150, seed: 5, Tokens).Select(bytes =>
                Samples.Npz(CompressionLevel.NoCompression, new Dictionary<string, byte[]>(arrays) { [entry.Key] = bytes }))),
            bytes => Assert.That(Load(bytes).Order, Is.Positive));
    }

    private static ToeplitzFunction Load(byte[] bytes) => OperatorFile.Load(new MemoryStream(bytes), "f");

    private static void ReadArray(byte[] bytes)
    {
        double[] values = Samples.Read(bytes).Values.ToArray();
        Assert.That(values.Length > 0 && values.All(double.IsFinite));
        Assert.That(ArrayFile.ReadToeplitzColumn(new MemoryStream(bytes), "f", new() { Column = "1" }).Length, Is.Positive);
    }

    private static void Survive(IEnumerable<byte[]> files, Action<byte[]> read)
    {
        int refused = 0;
        foreach (byte[] bytes in files)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                read(bytes);
            }
            catch (FileContentException)
            {
                refused++;
            }
            catch (Exception error)
            {
                Assert.Fail($"{Convert.ToBase64String(bytes)}\n{error}");
            }

            Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(8 << 20), () => Convert.ToBase64String(bytes));
        }

        Assert.That(refused, Is.Positive);
    }
}
