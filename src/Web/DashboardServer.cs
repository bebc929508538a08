using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Siting.Formats.Report;
using Siting.Node.Transport;

namespace Siting.Seed.Dashboard;

/// <summary>Serves the seed's dashboard. It only shows: no route changes anything.</summary>
internal sealed class DashboardServer(HostPort address, string joinToken, LabView view)
{
    private const string Html = "text/html; charset=utf-8";
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    // A one-way function of the join token: it changes with that, and cannot be used to join.
    private readonly string viewToken = Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(joinToken), "view"u8))[..32];

    public bool NeedsToken => !LocalAddress.IsLoopback(address.Host);

    public string Url => $"http://{address}/{(NeedsToken ? $"?token={viewToken}" : "")}";

    public async Task<IAsyncDisposable> StartAsync()
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server => server.Listen(LocalAddress.Resolve(address.Host), address.Port));
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, NoSignals>();
        WebApplication app = builder.Build();
        app.Use(
            (context, next) =>
            {
                (context.Response.Headers.CacheControl, context.Response.Headers.XContentTypeOptions) = ("no-store", "nosniff");
                if (context.Request.Path == "/healthz" || IsAdmitted(context.Request))
                    return next(context);
                context.Response.StatusCode = StatusCodes.Status401Unauthorized;
                return context.Response.WriteAsync("Open the whole address from dashboard.txt in the seed's folder.\n");
            }
        );
        void Serve(string route, string type, Func<HttpRequest, Task<string?>> body) =>
            app.MapGet(
                route,
                (RequestDelegate)(
                    async context =>
                    {
                        string? text = await body(context.Request);
                        (context.Response.StatusCode, context.Response.ContentType) = (
                            text is null ? StatusCodes.Status404NotFound : StatusCodes.Status200OK,
                            type
                        );
                        await context.Response.WriteAsync(text ?? "There is no such job.");
                    }
                )
            );
        Serve("/", Html, _ => Task.FromResult<string?>(Page()));
        Serve("/api/state", "application/json", async _ => JsonSerializer.Serialize(await view.StateAsync(), Json));
        Serve("/jobs/{id}/report", Html, request => view.ReportAsync((string)request.RouteValues["id"]!, onlyMap: false));
        Serve("/jobs/{id}/map", Html, request => view.ReportAsync((string)request.RouteValues["id"]!, onlyMap: true));
        Serve("/metrics", "text/plain; version=0.0.4; charset=utf-8", async _ => Metrics.Of(await view.StateAsync()));
        Serve("/healthz", "text/plain", async _ =>
        {
            // An answer shows that the ledger's actor is alive.
            await view.StateAsync();
            return "ok\n";
        });
        await app.StartAsync();
        return app;
    }

    private static string Page()
    {
        using var reader = new StreamReader(typeof(DashboardServer).Assembly.GetManifestResourceStream("dashboard.html")!);
        return reader.ReadToEnd().Replace("/* page.css */", ReportPage.Asset("page.css"), StringComparison.Ordinal);
    }

    // On loopback the host's name is checked instead, or any web page could read this one under a name of its own.
    private bool IsAdmitted(HttpRequest request)
    {
        if (!NeedsToken)
            return request.Host.Host == "localhost"
                || (IPAddress.TryParse(request.Host.Host, out IPAddress? named) && IPAddress.IsLoopback(named));
        string given = request.Query["token"].FirstOrDefault()
            ?? request.Headers.Authorization.ToString().Replace("Bearer ", "", StringComparison.Ordinal);
        return CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(viewToken));
    }

    /// <summary>Ctrl-C is the seed's to handle, not the web host's.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
