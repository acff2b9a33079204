using System.Globalization;
using System.Text;

namespace ReliabilityDsl.External.Executors;

/// <summary>
/// The batch script of a job array. Slurm wants a shell script, so each word of the command stands in it between single quotes,
/// within which the shell gives no character a meaning. A node needs only sh and coreutils.
/// </summary>
internal static class ArrayScript
{
    public static string For(IReadOnlyList<Launch> launches)
    {
        var script = new StringBuilder("#!/bin/sh\ncase $SLURM_ARRAY_TASK_ID in\n");
        foreach (var (index, launch) in launches.Index())
        {
            string[] limit = launch.TimeLimit is { } seconds
                ? ["timeout", "-s", "KILL", seconds.ToString("0.###", CultureInfo.InvariantCulture)]
                : [];
            var words = string.Join(' ', limit.Append(launch.Program).Concat(launch.Arguments).Select(Quoted));
            string[] files = [RunFolder.StandardOutputName, RunFolder.StandardErrorName, .. launch.Outputs];
            script.Append(CultureInfo.InvariantCulture, $"{index}) cd {Quoted(launch.Folder.Path)} || exit 1; set -- {words}\n");
            script.Append(CultureInfo.InvariantCulture, $"report() {{ sizes {string.Join(' ', files.Select(Quoted))}; }} ;;\n");
        }

        // mkdir: of two tasks for one folder, only the first runs.
        // exec: the name of one of the shell's own commands (eval, say) is looked up as a program too.
        // sleep: a solver may answer Slurm's SIGTERM with a partial result and exit code 0. The signal must end this shell first.
        // sizes: they tell the reader when a network file system shows all of the output.
        return script.Append($$"""
            *) exit 1 ;;
            esac
            sizes() { for file; do [ ! -f "$file" ] || printf '%s %s\n' "$(wc -c <"$file")" "$file"; done; }
            mkdir {{RunFolder.ClaimName}} || exit 1
            echo "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID" >{{RunFolder.ClaimName}}/task
            start=$(date +%s)
            (exec "$@") </dev/null >{{RunFolder.StandardOutputName}} 2>{{RunFolder.StandardErrorName}}
            code=$?
            seconds=$(($(date +%s) - start))
            sleep 0.5
            { echo "$code $seconds"; report; } >{{RunFolder.ExitName}}.part && mv {{RunFolder.ExitName}}.part {{RunFolder.ExitName}}

            """.ReplaceLineEndings("\n")).ToString();
    }

    private static string Quoted(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
