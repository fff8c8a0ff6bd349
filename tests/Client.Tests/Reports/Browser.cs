using OpenQA.Selenium;
using OpenQA.Selenium.Chrome;

namespace OptCluster.Tests.Reports;

/// <summary>One headless Chromium for a class of tests. Without one on the PATH they are skipped.</summary>
public sealed class Browser : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly Lazy<ChromeDriver> driver = new(Start);

    /// <summary>Shows a page from a file, as a user opens a report.</summary>
    public ChromeDriver Show(string html, int width)
    {
        Assert.SkipWhen(
            Find("chromedriver") is null || FindBrowser() is null, "Install chromium and chromium-driver to run this test.");
        driver.Value.ExecuteCdpCommand(
            "Emulation.setDeviceMetricsOverride",
            new() { ["width"] = width, ["height"] = 900, ["deviceScaleFactor"] = 1, ["mobile"] = false });
        driver.Value.Navigate().GoToUrl(new Uri(folder.Write($"{Guid.NewGuid()}.html", html)));
        return driver.Value;
    }

    public void Dispose()
    {
        if (driver.IsValueCreated)
        {
            driver.Value.Quit();
        }

        folder.Dispose();
    }

    private static string Find(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(place => Path.Combine(place, program))
            .FirstOrDefault(File.Exists);

    private static string FindBrowser() => Find("chromium") ?? Find("chromium-browser") ?? Find("google-chrome");

    private static ChromeDriver Start()
    {
        var options = new ChromeOptions { BinaryLocation = FindBrowser() };
        options.AddArguments(
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
            "--disable-background-networking", "--disable-component-update", "--disable-sync");

        // Chromium refuses to start as root with its sandbox.
        options.AddArguments(Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>());
        options.SetLoggingPreference(LogType.Browser, LogLevel.Warning);
        return new ChromeDriver(ChromeDriverService.CreateDefaultService(Find("chromedriver")), options, TimeSpan.FromMinutes(3));
    }
}
