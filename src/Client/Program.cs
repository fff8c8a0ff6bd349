using OptCluster.Client;
using OptCluster.Client.Shell;

using var profile = StartupProfile.Begin(args);
return (int)await CommandLine.Run(Commands.Create, args);
