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
using Siting.Library.Hosting;
using Siting.Studies.Report;

namespace Siting.Web;

/// <summary>Serves the seed's dashboard. It only shows: no route changes anything.</summary>
internal sealed class DashboardServer(LabView view)
{
    private const string Html = "text/html; charset=utf-8";
    private static readonly Lazy<string> Page = new(() =>
        new PageTemplate(typeof(DashboardServer).Assembly, "dashboard.liquid").Render(
            new
            {
                Style = PageTemplate.Asset("page.css"),
                Modules = PageScripts.ImportMap(typeof(PageScripts).Assembly, typeof(DashboardServer).Assembly),
            }
        )
    );
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    public async Task<IAsyncDisposable> StartAsync()
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server => server.Listen(view.Endpoint));
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, NoSignals>();
        WebApplication app = builder.Build();
        app.Use(Guard);
        Serve(app, "/", Html, _ => Task.FromResult<string?>(Page.Value));
        Serve(app, "/api/state", "application/json", async _ => JsonSerializer.Serialize(await view.StateAsync(), Json));
        Serve(app, "/jobs/{id}/report", Html, request => view.ReportAsync((string)request.RouteValues["id"]!, onlyMap: false));
        Serve(app, "/jobs/{id}/map", Html, request => view.ReportAsync((string)request.RouteValues["id"]!, onlyMap: true));
        Serve(app, "/metrics", "text/plain; version=0.0.4; charset=utf-8", async _ =>
            await LabMetrics.ExportAsync(await view.StateAsync())
        );
        Serve(app, "/healthz", "text/plain", async _ =>
        {
            // An answer shows that the singleton is alive.
            await view.StateAsync();
            return "ok\n";
        });
        await app.StartAsync();
        return app;
    }

    private static void Serve(WebApplication app, string route, string type, Func<HttpRequest, Task<string?>> body)
    {
        async Task Answer(HttpContext context)
        {
            string? text = await body(context.Request);
            context.Response.StatusCode = text is null ? StatusCodes.Status404NotFound : StatusCodes.Status200OK;
            context.Response.ContentType = type;
            await context.Response.WriteAsync(text ?? "There is no such job.");
        }

        app.MapGet(route, (RequestDelegate)Answer);
    }

    private Task Guard(HttpContext context, RequestDelegate next)
    {
        context.Response.Headers.CacheControl = "no-store";
        context.Response.Headers.XContentTypeOptions = "nosniff";
        if (context.Request.Path == "/healthz" || IsAdmitted(context.Request))
            return next(context);
        context.Response.StatusCode = StatusCodes.Status401Unauthorized;
        return context.Response.WriteAsync("Open the whole address from dashboard.txt in the seed's folder.\n");
    }

    // On loopback the host's name is checked instead, or any web page could read this one under a name of its own.
    private bool IsAdmitted(HttpRequest request)
    {
        if (view.Token is not { } viewToken)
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
