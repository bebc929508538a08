using System.Net;
using System.Net.NetworkInformation;
using Siting.Tests.Support;
using static System.Net.HttpStatusCode;

namespace Siting.Tests.EndToEnd.Exploring;

public class WorkbenchGuardTests
{
    [Fact]
    public async Task OnlyItsOwnPage_WithTheToken_IsAnswered_AndNoFileIsServed()
    {
        using var files = new Scratch();
        files.Write("secret.txt", "outside the study");
        files.Grid("study/a.asc", "1 2");
        string problem = files.Write("study/p.toml", "model = 'site'\nsite.cells = 1\n[[factor]]\nraster = 'a.asc'");
        using var program = Running.Start("explore", problem, "--no-browser");
        var address = new Uri(OpenWorkbench.AddressOf(program));
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        async Task<(HttpStatusCode Code, string Text)> Ask(string path, string body = null, string header = null, string value = null)
        {
            var target = new Uri(
                address.GetLeftPart(UriPartial.Authority) + path,
                new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true }
            );
            using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, target)
            {
                Content = body is null ? null : new StringContent(body),
            };
            if (header is not null)
                request.Headers.Add(header, value);
            using HttpResponseMessage reply = await client.SendAsync(request);
            return (reply.StatusCode, await reply.Content.ReadAsStringAsync());
        }

        const string Save = """{ "do": "save", "name": "made" }""";
        foreach (
            (string path, string body) in new[]
            {
                ("/", null),
                ("/report", null),
                ("/api/state", null),
                ("/api/sheets/1", null),
                ("/api/do", Save),
            }
        )
        {
            Assert.Equal(Unauthorized, (await Ask(path, body)).Code);
            Assert.Equal(Unauthorized, (await Ask(path + address.Query[..^1], body)).Code);
            Assert.Equal(Forbidden, (await Ask(path + address.Query, body, "Host", $"example.org:{address.Port}")).Code);
            foreach (string origin in new[] { "http://example.org", "null", $"http://127.0.0.1:{address.Port + 1}" })
                Assert.Equal(Forbidden, (await Ask(path + address.Query, body, "Origin", origin)).Code);
        }

        foreach (
            string path in new[]
            {
                "/p.toml",
                "/../secret.txt",
                "/%2e%2e/secret.txt",
                "/api/sheets/..%2F..%2Fsecret.txt",
                files["secret.txt"],
            }
        )
            Assert.DoesNotMatch("outside the study|raster", (await Ask(path + address.Query)).Text);
        Assert.Contains("no plain name", (await Ask($"/api/do{address.Query}", Save.Replace("made", "../made"))).Text);
        foreach (string body in new[] { "", "{}", """{ "do": "save" }""", """{ "do": "save", "name": null }""" })
            Assert.Equal(BadRequest, (await Ask($"/api/do{address.Query}", body)).Code);
        Assert.Empty(Directory.GetFiles(files.Root, "made*", SearchOption.AllDirectories));

        string usersOwn = files.Write("study/made.toml.draft", "notes");
        Assert.Equal(OK, (await Ask($"/api/do{address.Query}", Save, "Origin", $"http://127.0.0.1:{address.Port}")).Code);
        Assert.True(File.Exists(files["study/made.toml"]));
        Assert.Equal("notes", File.ReadAllText(usersOwn));
        Assert.Equal(
            [IPAddress.Loopback],
            IPGlobalProperties
                .GetIPGlobalProperties()
                .GetActiveTcpListeners()
                .Where(end => end.Port == address.Port)
                .Select(end => end.Address)
        );
        Assert.Contains("is in use", Running.Siting("explore", problem, "--no-browser", "--port", $"{address.Port}").Errors);
    }
}
