using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Siting.Library.Hosting;
using Siting.Studies.Report;
using Siting.Transport;
using static Siting.Web.BareServer;

namespace Siting.Web;

/// <summary>Serves the seed's dashboard. It only shows: no route changes anything.</summary>
internal sealed class DashboardServer(LabView view)
{
    private static readonly Lazy<string> Page = new(() =>
        new PageTemplate(typeof(DashboardServer).Assembly, "dashboard.liquid").Render(
            new
            {
                Style = PageTemplate.Asset("page.css"),
                Modules = PageScripts.ImportMap(typeof(PageScripts).Assembly, typeof(DashboardServer).Assembly),
            }
        )
    );

    public async Task<IAsyncDisposable> StartAsync()
    {
        WebApplication app = Build(view.Endpoint);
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
        if (context.Request.Path == "/healthz" || IsAdmitted(context.Request))
            return next(context);
        context.Response.StatusCode = StatusCodes.Status401Unauthorized;
        return context.Response.WriteAsync("Open the whole address from dashboard.txt in the seed's folder.\n");
    }

    // On loopback the host's name is checked instead, or any web page could read this one under a name of its own.
    private bool IsAdmitted(HttpRequest request)
    {
        if (view.Token is not { } viewToken)
            return LocalAddress.IsLoopback(request.Host.Host);
        string given = request.Query["token"].FirstOrDefault()
            ?? request.Headers.Authorization.ToString().Replace("Bearer ", "", StringComparison.Ordinal);
        return IsToken(given, viewToken);
    }
}
