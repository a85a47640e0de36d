using HandLab.Server.Access;

namespace HandLab.Server.Hosting;

/// <summary>The server as a clinic runs it. There is no default password: the first run makes one, and prints it once.</summary>
internal static class ClinicHost
{
    public static Task RunAsync(
        ServerOptions options,
        bool resetPassword,
        TextWriter output,
        CancellationToken cancellation
    ) =>
        ServerHost.RunAsync(
            options,
            async services =>
            {
                var accounts = services.GetRequiredService<Accounts>();
                if (!resetPassword && await accounts.AnyAsync())
                    return;
                await output.WriteLineAsync(
                    $"""
                    The administrator's sign-in is shown only now. Change the password after signing in.
                      User name: {Accounts.FirstAdministrator}
                      Password:  {await accounts.IssuePasswordAsync(Accounts.FirstAdministrator)}
                    """
                );
            },
            (app, _) => output.WriteLineAsync($"HandLab is ready at {app.LocalAddress()}"),
            cancellation
        );
}
