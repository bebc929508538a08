using System.Text;
using System.Text.RegularExpressions;

namespace Siting.Tests.EndToEnd.Formats.Mutation;

/// <summary>Cuts and alters a file as broken copies, bad disks and slips of the hand do.</summary>
internal static partial class Mutator
{
    private static readonly string[] Numbers =
    [
        .. "0 -1 1 2 0.5 255 65536 2147483647 4294967296 999999999999999 9007199254740993 1e-320 1e-30 1e14 -1e14 1e18 1e29".Split(' '),
        .. "1e49 -1e49 1e308 -1e308 1e999 nan inf -inf 1,234 0.000001".Split(' '),
        "",
    ];
    private static readonly string[] Marks =
    [
        .. "\" ' , ; \t \n \r \0 [ ] { } = # \\ . - < > & % [] {} \"\" null true é \uFEFF \uFFFE \\ud800 \\u0000".Split(' '),
        " ",
        new string('[', 5000),
        new string('9', 400),
    ];
    private static readonly uint[] Words =
    [
        0,
        1,
        0x7F,
        0xFF,
        0x7FFF,
        0xFFFF,
        0x10_0000,
        0x0FFF_FFFF,
        0x7FF8_0000,
        int.MaxValue,
        uint.MaxValue,
    ];

    public static byte[] Alter(byte[] file, Random random)
    {
        bool isText = !file.Contains((byte)0);
        for (int changes = 1 + (random.Next(4) == 0 ? random.Next(4) : 0); changes > 0 && file.Length > 0; changes--)
            file = random.Next(10) switch
            {
                0 => file[..random.Next(file.Length)],
                1 => Splice(file, random),
                > 2 when isText => Retype(file, random),
                _ => Overwrite(file, random),
            };
        return file;
    }

    // Most of a database is empty pages, where a change finds nothing.
    private static int Somewhere(byte[] file, Random random)
    {
        int at = random.Next(file.Length);
        for (int tries = 0; tries < 50 && !file.AsSpan(at, Math.Min(8, file.Length - at)).ContainsAnyExcept((byte)0); tries++)
            at = random.Next(file.Length);
        return at;
    }

    private static byte[] Splice(byte[] file, Random random)
    {
        int start = Somewhere(file, random),
            end = Math.Min(file.Length, start + 1 + random.Next(40));
        return random.Next(2) == 0 ? [.. file[..start], .. file[end..]] : [.. file[..end], .. file[start..]];
    }

    private static byte[] Overwrite(byte[] file, Random random)
    {
        byte[] altered = [.. file];
        int at = Somewhere(file, random);
        byte[] word = random.Next(3) switch
        {
            0 => [(byte)(file[at] ^ (1 << random.Next(8)))],
            1 => [(byte)random.Next(256)],
            _ => BitConverter.GetBytes(Words[random.Next(Words.Length)]),
        };
        if (random.Next(4) == 0)
            Array.Reverse(word);
        word.AsSpan(0, Math.Min(word.Length, file.Length - at)).CopyTo(altered.AsSpan(at));
        return altered;
    }

    private static byte[] Retype(byte[] file, Random random)
    {
        string text = Encoding.UTF8.GetString(file);
        string Any(string[] choices) => choices[random.Next(choices.Length)];
        string Replace(Regex pattern, Func<string[], string> choose) =>
            pattern.Matches(text) is { Count: > 0 } found && found[random.Next(found.Count)] is var old
                ? text[..old.Index] + choose([.. found.Select(match => match.Value)]) + text[(old.Index + old.Length)..]
                : text;
        return Encoding.UTF8.GetBytes(
            random.Next(8) switch
            {
                0 => text.Insert(random.Next(text.Length + 1), Any(Marks)),
                1 => Replace(Token(), _ => Any(Marks)),
                2 => Replace(Token(), Any),
                3 => Replace(Line(), lines => random.Next(2) == 0 ? "" : Any(lines)),
                _ => Replace(Number(), _ => Any(Numbers)),
            }
        );
    }

    [GeneratedRegex(@"-?\b[0-9]+(\.[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex("""'[^'\n]*'|"[^"\n]*"|\[[^\[\]\n]*\]|[\w.]+""")]
    private static partial Regex Token();

    [GeneratedRegex(".*\n")]
    private static partial Regex Line();
}
