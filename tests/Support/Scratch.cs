namespace Siting.Tests.Support;

/// <summary>A folder that is deleted after the test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("siting-test").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name]));
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>A copy of an example. Returns the path of its problem file.</summary>
    public string Example(string name)
    {
        foreach (string file in Directory.GetFiles(Tools.Example(name, "")))
            File.Copy(file, this[Path.GetFileName(file)]);
        return this["problem.toml"];
    }

    /// <summary>An ASCII grid of 30 m cells, from rows of values.</summary>
    public string Grid(string name, params string[] rows) =>
        Write(
            name,
            $"ncols {rows[0].Split(' ').Length}\nnrows {rows.Length}\nxllcorner 1000\nyllcorner 2000\ncellsize 30\nnodata_value -9999\n{string.Join('\n', rows)}\n"
        );

    public string RandomGrid(string name, int side, int seed)
    {
        var random = new Random(seed);
        return Grid(
            name,
            [.. Enumerable.Range(0, side).Select(_ => string.Join(' ', Enumerable.Range(0, side).Select(_ => random.Next(1, 100))))]
        );
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
