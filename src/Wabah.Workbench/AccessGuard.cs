using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Wabah.Workbench;

/// <summary>
/// Lets in only the user's own browser. An address with a token works once, and gives a cookie. A foreign Host would be
/// a page that has rebound its name to this machine, and a foreign Origin one that calls across sites.
/// </summary>
/// <param name="study">The study to open first.</param>
internal sealed class AccessGuard(string? study)
{
    private const string ContentSecurityPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        + "font-src 'self' data:; connect-src 'self'; worker-src blob:; base-uri 'self'; form-action 'none'; "
        + "frame-ancestors 'none'";

    private readonly string cookieSecret = CreateSecret();
    private string token = CreateSecret();

    /// <summary>Raised when a token is used up, and another has taken its place.</summary>
    public event Action? TokenRenewed;

    public string Address(int port) => $"http://127.0.0.1:{port}/?token={token}";

    public Task Handle(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var response = context.Response;
        var port = context.Connection.LocalPort;
        var headers = response.Headers;
        var cookie = $"wabah-{port}";
        headers.ContentSecurityPolicy = ContentSecurityPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        var isOwn =
            request.Host.Host is "127.0.0.1" or "localhost"
            && (request.Host.Port ?? 80) == port
            && request.Headers.Origin.All(origin => origin == $"http://{request.Host}");
        var isKnown = Matches(request.Cookies[cookie], cookieSecret);
        var given = request.Query["token"].ToString();
        var current = token;
        if (
            isOwn
            && Matches(given, current)
            && Interlocked.CompareExchange(ref token, CreateSecret(), current) == current
        )
        {
            response.Cookies.Append(cookie, cookieSecret, new() { HttpOnly = true, SameSite = SameSiteMode.Lax });
            isKnown = true;
            TokenRenewed?.Invoke();
        }

        if (!isOwn || !isKnown)
        {
            response.StatusCode = StatusCodes.Status403Forbidden;
            response.ContentType = "text/plain; charset=utf-8";
            return response.WriteAsync(
                "Open the newest address that  wabah serve  printed. Each works once.\nBuka alamat terbaru "
                    + "yang ditampilkan oleh  wabah serve. Setiap alamat hanya berlaku sekali.\n"
            );
        }

        if (given.Length > 0)
        {
            response.Redirect(study is null ? "/" : $"/?study={Uri.EscapeDataString(study)}");
            return Task.CompletedTask;
        }

        return next(context);
    }

    private static string CreateSecret() => RandomNumberGenerator.GetHexString(32, lowercase: true);

    private static bool Matches(string? given, string secret) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given ?? ""), Encoding.UTF8.GetBytes(secret));
}
