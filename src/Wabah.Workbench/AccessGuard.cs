using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Wabah.Localization;

namespace Wabah.Workbench;

/// <summary>
/// Lets only the user's own browser use the server. The address that the command prints holds a token, which works once
/// and is exchanged for a cookie. Every later request needs that cookie, and must come from the workbench's own page.
/// </summary>
/// <param name="firstStudy">The study to open once the token is accepted; null for the start page.</param>
internal sealed class AccessGuard(string? firstStudy)
{
    private const string ContentSecurityPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        + "font-src 'self' data:; connect-src 'self'; worker-src blob:; base-uri 'self'; form-action 'none'; "
        + "frame-ancestors 'none'";

    /// <summary>It is shown in both languages, since a browser that is refused has chosen none.</summary>
    private static readonly LocalizedText Refusal = LocalizedText.Of(
        "Open the newest address that  wabah serve  printed. Each works once."
    );

    private readonly string cookieSecret = CreateSecret();
    private string token = CreateSecret();

    /// <summary>Raised when a token is used up, and another has taken its place.</summary>
    public event Action? TokenRenewed;

    public string Address(int port) => $"http://127.0.0.1:{port}/?token={token}";

    /// <summary>Passes a request on if it is allowed, and otherwise answers it with 403.</summary>
    public Task Handle(HttpContext context, RequestDelegate next)
    {
        AddSecurityHeaders(context.Response.Headers);
        if (!IsFromOwnPage(context))
        {
            return Refuse(context.Response);
        }

        // Browsers share cookies between ports, so each workbench names its own after its port.
        var cookieName = $"wabah-{context.Connection.LocalPort}";
        var givenToken = context.Request.Query["token"].ToString();
        if (TryUseToken(givenToken))
        {
            context.Response.Cookies.Append(
                cookieName,
                cookieSecret,
                new() { HttpOnly = true, SameSite = SameSiteMode.Lax }
            );
            TokenRenewed?.Invoke();
        }
        else if (!Matches(context.Request.Cookies[cookieName], cookieSecret))
        {
            return Refuse(context.Response);
        }

        if (givenToken.Length > 0)
        {
            // This takes the token out of the address bar.
            context.Response.Redirect(firstStudy is null ? "/" : $"/?study={Uri.EscapeDataString(firstStudy)}");
            return Task.CompletedTask;
        }

        return next(context);
    }

    private static void AddSecurityHeaders(IHeaderDictionary headers)
    {
        headers.ContentSecurityPolicy = ContentSecurityPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
    }

    /// <summary>
    /// Another Host would be a site that has pointed its name at this machine (DNS rebinding). Another Origin would be
    /// a page that calls across sites.
    /// </summary>
    private static bool IsFromOwnPage(HttpContext context)
    {
        var host = context.Request.Host;
        var isLoopback = host.Host is "127.0.0.1" or "localhost";
        var isOwnPort = (host.Port ?? 80) == context.Connection.LocalPort;
        return isLoopback && isOwnPort && context.Request.Headers.Origin.All(origin => origin == $"http://{host}");
    }

    private static Task Refuse(HttpResponse response)
    {
        response.StatusCode = StatusCodes.Status403Forbidden;
        response.ContentType = "text/plain; charset=utf-8";
        return response.WriteAsync($"{Refusal.In(Locale.English)}\n{Refusal.In(Locale.Indonesian)}\n");
    }

    /// <summary>Replaces the token if this is it. Of two requests that bring it at once, only one succeeds.</summary>
    private bool TryUseToken(string givenToken)
    {
        var current = token;
        return Matches(givenToken, current)
            && Interlocked.CompareExchange(ref token, CreateSecret(), current) == current;
    }

    private static string CreateSecret() => RandomNumberGenerator.GetHexString(32, lowercase: true);

    /// <summary>Compares in constant time, so that the time taken tells nothing of the secret.</summary>
    private static bool Matches(string? given, string secret) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given ?? ""), Encoding.UTF8.GetBytes(secret));
}
