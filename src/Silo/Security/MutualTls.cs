using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace OptCluster.Silo.Security;

/// <summary>
/// Both ends of every connection show a certificate from the cluster's own authority;
/// the machine's trusted roots count for nothing.
/// </summary>
internal sealed class MutualTls
{
    /// <summary>
    /// The name in every silo's certificate, since silos come and go at addresses that nobody knows in advance.
    /// </summary>
    public const string SiloName = "silo.optcluster.internal";

    private readonly X509Certificate2Collection authorities;
    private readonly X509Certificate2 own;

    /// <summary>Checks this end's own certificate at once, since a peer would refuse it without saying why.</summary>
    public MutualTls(string path, string holder)
    {
        var folder = new CertificateFolder(path);
        authorities = folder.Load(CertificateFolder.Authority);
        own = folder.LoadWithKey(holder);
        using var chain = new X509Chain { ChainPolicy = Policy() };
        if (!chain.Build(own))
        {
            var cause = chain.ChainStatus.Any(status => status.Status == X509ChainStatusFlags.NotTimeValid)
                ? FormattableString.Invariant($"is valid only from {own.NotBefore:yyyy-MM-dd} to {own.NotAfter:yyyy-MM-dd}")
                : "was not issued by the authority in ca.crt";
            throw new InputException(
                $"{folder.CertificatePath(holder)} {cause}. Make a new one with 'optcluster certs DIR --renew'.");
        }
    }

    public void Configure(TlsOptions tls)
    {
        tls.LocalCertificate = own;
        tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.OnAuthenticateAsServer = (_, server) =>
        {
            var options = (SslServerAuthenticationOptions)server.SslServerAuthenticationOptions;
            options.CertificateChainPolicy = Policy();
        };
        tls.OnAuthenticateAsClient = (_, client) =>
        {
            client.TargetHost = SiloName;
            var options = (SslClientAuthenticationOptions)client.SslClientAuthenticationOptions;
            options.CertificateChainPolicy = Policy();
        };
    }

    private X509ChainPolicy Policy()
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(authorities);
        return policy;
    }
}
