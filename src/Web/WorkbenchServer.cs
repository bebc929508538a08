using System.Net;
using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Siting.Formats;
using Siting.Library;
using Siting.Library.Exploring;
using Siting.Studies.Report;
using static Siting.Web.BareServer;

namespace Siting.Web;

/// <summary>Serves a workbench on loopback. No route takes a path or reads a file, and each needs the token.</summary>
internal sealed class WorkbenchServer : IAsyncDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(20);
    private static readonly JsonSerializerOptions Commands = new(Json)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };
    private readonly string token = RandomNumberGenerator.GetHexString(32, lowercase: true);
    private readonly Workbench workbench;
    private readonly WebApplication app;

    private WorkbenchServer(Workbench workbench, int port)
    {
        (this.workbench, app) = (workbench, Build(new IPEndPoint(IPAddress.Loopback, port)));
        var page = new Lazy<string>(Page);
        app.Use(Guard);
        app.MapGet("/", context => Send(context, Html, page.Value));
        app.MapGet("/report", context => Send(context, Html, workbench.Report()));
        app.MapGet("/api/sheets/{id}", context =>
            Send(context, "text/plain", workbench.Draw((string)context.Request.RouteValues["id"]!) ?? "")
        );
        app.MapGet("/api/state", SendState);
        app.MapPost("/api/do", Do);
    }

    /// <summary>With the token.</summary>
    public string Address => $"{app.Urls.Single()}/?token={token}";

    /// <param name="port">0 takes a free one.</param>
    /// <exception cref="InputException">The port cannot be used.</exception>
    public static async Task<WorkbenchServer> StartAsync(Workbench workbench, int port)
    {
        var server = new WorkbenchServer(workbench, port);
        try
        {
            await server.app.StartAsync();
            return server;
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            await server.DisposeAsync();
            throw new InputException("--port", $"port {port} is in use, or not allowed.", "Choose another, or leave --port out.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private static Task Send(HttpContext context, string type, string? text, int status = StatusCodes.Status200OK)
    {
        (context.Response.StatusCode, context.Response.ContentType) = text is null
            ? (StatusCodes.Status404NotFound, "text/plain")
            : (status, type);
        return context.Response.WriteAsync(text ?? "There is no such answer now.");
    }

    private string Page() =>
        new PageTemplate(typeof(WorkbenchServer).Assembly, "workbench.liquid").Render(
            new
            {
                workbench.TileHost,
                Style = PageTemplate.Asset("page.css")
                    + PageTemplate.Asset("report.css")
                    + PageTemplate.Read(typeof(WorkbenchServer).Assembly, "workbench.css"),
                PageScripts.Libraries,
                Modules = PageScripts.ImportMap(typeof(PageScripts).Assembly, typeof(WorkbenchServer).Assembly),
            }
        );

    // The host's name is checked too, or a web page could reach this server under a name of its own.
    private Task Guard(HttpContext context, RequestDelegate next)
    {
        HttpRequest request = context.Request;
        context.Response.Headers.XFrameOptions = "DENY";
        if (
            request.Host.Host is not ("127.0.0.1" or "localhost")
            || request.Headers.Origin.Any(origin => origin != $"http://{request.Host}")
        )
            return Send(context, "text/plain", "The workbench answers only its own page, on this PC.\n", StatusCodes.Status403Forbidden);
        return IsToken(request.Query["token"].FirstOrDefault(), token)
            ? next(context)
            : Send(context, "text/plain", "Open the whole address that siting explore printed.\n", StatusCodes.Status401Unauthorized);
    }

    private async Task SendState(HttpContext context)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, app.Lifetime.ApplicationStopping);
        patience.CancelAfter(LongestWait);
        long after = long.TryParse(context.Request.Query["after"], out long known) ? known : -1;
        await context.Response.WriteAsJsonAsync(await workbench.StateAsync(after, patience.Token), Json);
    }

    private async Task Do(HttpContext context)
    {
        (string notice, bool isRefused) = ("", true);
        try
        {
            WorkbenchCommand command = await JsonSerializer.DeserializeAsync<WorkbenchCommand>(context.Request.Body, Commands)
                ?? throw new JsonException();
            (notice, isRefused) = (await workbench.DoAsync(command), false);
        }
        catch (BadInputException refusal)
        {
            notice = refusal.Message;
        }
        catch (Exception error) when (error is JsonException or NotSupportedException)
        {
            await Send(context, "text/plain", "This is no command of the workbench.\n", StatusCodes.Status400BadRequest);
            return;
        }

        await context.Response.WriteAsJsonAsync(
            new
            {
                notice,
                isRefused,
                State = await workbench.StateAsync(),
            },
            Json
        );
    }
}
