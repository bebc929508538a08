using Siting.Formats.Toml;

namespace Siting.Tests.Unit.Formats;

public class TomlEditorTests
{
    [Theory]
    [InlineData("# 🏞 land\n[site]\ncells = 3   # few\n", "site.cells", "# 🏞 land\n[site]\ncells = 7   # few\n")]
    [InlineData("site.cells = [3,\n  4] # range", "site.cells.1", "site.cells = [3,\n  7] # range")]
    [InlineData(
        "a = \"d\\t.csv\"\r\n[site]\r\ncells = 3 # x\r\n\r\n[b]\r\n",
        "site.new",
        "a = \"d\\t.csv\"\r\n[site]\r\ncells = 3 # x\r\nnew = 7\r\n\r\n[b]\r\n"
    )]
    [InlineData("a = \"c:\\users\\q.csv\"\nb = 1", "b", "a = \"c:\\users\\q.csv\"\nb = 7")]
    [InlineData("site.cells = 3\nz = 1", "site.new", "site.cells = 3\nsite.new = 7\nz = 1")]
    [InlineData("site = { cells = [3, 4] } # x", "site.new", "site = { cells = [3, 4], new = 7 } # x")]
    [InlineData("a = { b = 1 }\n\n[c]\nd = 1", "new", "a = { b = 1 }\nnew = 7\n\n[c]\nd = 1")]
    [InlineData("[[f]]\nw = 1\n[[f]]\nr = 'x'\n[f.classes]\n1 = 2", "f.1.w", "[[f]]\nw = 1\n[[f]]\nr = 'x'\nw = 7\n[f.classes]\n1 = 2")]
    [InlineData("f = [{ w = 1 }, { \"w\" = 2 }]", "f.1.w", "f = [{ w = 1 }, { \"w\" = 7 }]")]
    public void Set_ChangesOrAddsOneKey_AndNothingElse(string text, string key, string expected)
    {
        var editor = new TomlEditor(text);
        editor.Set(key.Split('.'), "7");
        Assert.Equal(expected, editor.Text);
    }

    [Theory]
    [InlineData(
        "[[x]]\na = 1\n# why\n[[x]] # two\na = [1,\n 2]\n\n[y]\n",
        "x.1",
        "[[x]]\na = 1\n# why\n# off: [[x]] # two\n# off: a = [1,\n# off:  2]\n\n[y]\n"
    )]
    [InlineData("[s]\n  a = 1 # one\nb = 2", "s.a", "[s]\n# off:   a = 1 # one\nb = 2")]
    [InlineData("s = { a = 1, b = 2 }", "s.a", "s = { b = 2 }")]
    [InlineData("s = { a = 1, b = 2 }", "s.b", "s = { a = 1 }")]
    [InlineData("x = [\n  { a = 1 },\n  { a = 2 },\n]", "x.0", "x = [\n  \n  { a = 2 },\n]")]
    public void SwitchOff_LeavesValidText_WithEveryOtherKeyOnItsLine(string text, string key, string expected)
    {
        var editor = new TomlEditor(text);
        editor.SwitchOff(key.Split('.'));
        Assert.Equal(expected, editor.Text);
    }
}
