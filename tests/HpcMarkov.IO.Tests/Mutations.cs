namespace HpcMarkov.IO.Tests;

/// <summary>Seeded damage for the parsers: changed, dropped, repeated and inserted bytes, and cuts.</summary>
internal static class Mutations
{
    public static IEnumerable<byte[]> Of(byte[] original, int count, int seed, params string[] tokens)
    {
        var random = new Random(seed);
        for (int i = 0; i < count; i++)
        {
            List<byte> bytes = [.. original];
            for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
            {
                int at = random.Next(bytes.Count), run = Math.Min(random.Next(1, 9), bytes.Count - at);
                switch (random.Next(tokens.Length > 0 ? 10 : 6))
                {
                    case 0 or 1: bytes[at] ^= (byte)(1 << random.Next(8)); break;
                    case 2: bytes.GetRange(at, run).ForEach(_ => bytes[at++] = 0xFF); break;
                    case 3: bytes.RemoveRange(at, run); break;
                    case 4: bytes.InsertRange(at, bytes.GetRange(at, run)); break;
                    case 5: bytes.RemoveRange(at, bytes.Count - at); break;
                    default: bytes.InsertRange(at, tokens[random.Next(tokens.Length)].Select(c => (byte)c)); break;
                }
            }

            yield return [.. bytes];
        }
    }
}
