using PuppeteerSharp;
using SkiaSharp;

namespace FiberSim.Cli.Tests.Viewer;

/// <summary>
/// One headless Chromium for all tests of a class, with a folder of files to view. It starts when it is first needed.
/// </summary>
public sealed class Browser : IAsyncLifetime, IDisposable
{
    private readonly Lazy<Task<IBrowser>> _chromium;

    public Browser() => _chromium = new(() => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = NeedsAttribute.FindProgram("chromium"),
        UserDataDir = Here["profile"],
        DefaultViewport = new ViewPortOptions { Width = 900, Height = 560 },
        Timeout = Tab.Patience,
        Args =
        [
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
            "--use-angle=swiftshader", "--enable-unsafe-swiftshader",
        ],
    }));

    internal Workspace Here { get; } = new();

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (_chromium.IsValueCreated)
            await (await _chromium.Value).DisposeAsync();
    }

    public void Dispose() => Here.Dispose();

    /// <param name="file">A page in <see cref="Here"/>.</param>
    /// <param name="prelude">A script that runs before the page's own.</param>
    internal async Task<Tab> Open(string file, string prelude = "")
    {
        var tab = new Tab(await (await _chromium.Value).NewPageAsync());
        await tab.Page.EvaluateExpressionOnNewDocumentAsync(prelude);
        await tab.Page.GoToAsync(new Uri(Here[file]).AbsoluteUri);
        await tab.Page.WaitForSelectorAsync("body[data-state]");
        return tab;
    }
}

/// <summary>
/// An open page, used as a person would. Closing it fails if its console has complained or it asked for another file.
/// </summary>
internal sealed class Tab : IAsyncDisposable
{
    public const int Patience = 180_000;

    private readonly System.Collections.Concurrent.ConcurrentQueue<string> _complaints = [];

    public Tab(IPage page)
    {
        Page = page;
        page.DefaultTimeout = page.DefaultNavigationTimeout = Patience;
        page.PageError += (_, error) => _complaints.Enqueue(error.Message);
        page.Console += (_, line) =>
        {
            // The software renderer remarks on its own speed when a picture is read back.
            if (!line.Message.Text.Contains("GPU stall", StringComparison.Ordinal))
                _complaints.Enqueue(line.Message.Text);
        };
        page.Request += (_, asked) =>
        {
            if (!asked.Request.IsNavigationRequest && asked.Request.Url.Split(':')[0] is not ("data" or "blob"))
                _complaints.Enqueue($"asked for {asked.Request.Url}");
        };
    }

    public IPage Page { get; }

    public Task Click(string selector) => Run("selector => document.querySelector(selector).click()", selector);

    /// <summary>Changes a control of the panel: a checkbox by a boolean, any other by its value.</summary>
    public Task Set(string name, object value) => Run("""
        (name, value) => {
          const control = document.querySelector(`[name=${name}]`);
          control[typeof value === "boolean" ? "checked" : "value"] = value;
          control.dispatchEvent(new Event("input", { bubbles: true }));
        }
        """, name, value);

    /// <summary>What an element shows once the next frame is drawn.</summary>
    public Task<string> Text(string selector) => Page.EvaluateFunctionAsync<string>(
        "selector => new Promise(done => requestAnimationFrame(() => done(document.querySelector(selector).innerText)))",
            selector);

    /// <summary>The number with which a layer's status starts.</summary>
    public async Task<int> Count(string layer) => int.Parse((await Text($"#{layer}-status")).Split(' ', ',')[0]);

    /// <summary>The WebGL canvas alone, copied in the frame in which it is drawn.</summary>
    public Task<SKBitmap> Scene() => Picture("""
        () => new Promise(done => {
          document.querySelector("#panel").dispatchEvent(new Event("input"));
          requestAnimationFrame(() => done(document.querySelector("#scene").toDataURL()));
        })
        """);

    /// <summary>The file that the button offers, caught before the browser stores it.</summary>
    public Task<SKBitmap> Saved() => Picture("""
        () => new Promise(done => {
          const blobs = new Map(), addressOf = URL.createObjectURL;
          URL.createObjectURL = blob => [...blobs.set(addressOf(blob), blob).keys()].at(-1);
          HTMLAnchorElement.prototype.click = function () {
            Object.assign(new FileReader(), { onload: event => done(event.target.result) }).readAsDataURL(blobs.get(this.href));
          };
          document.querySelector("#save").click();
        })
        """);

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.Empty(_complaints);
    }

    private Task Run(string function, params object[] arguments) => Page.EvaluateFunctionAsync(function, arguments);

    private async Task<SKBitmap> Picture(string function) =>
        SKBitmap.Decode(Convert.FromBase64String((await Page.EvaluateFunctionAsync<string>(function)).Split(',')[1]));
}
