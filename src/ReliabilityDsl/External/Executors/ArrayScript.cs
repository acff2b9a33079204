using System.Globalization;
using System.Text;

namespace ReliabilityDsl.External.Executors;

/// <summary>
/// The batch script of a job array. Slurm wants a shell script, so each word of the command stands in it between single quotes,
/// within which the shell gives no character a meaning. A node needs only sh and coreutils.
/// </summary>
internal static class ArrayScript
{
    private const int Terminated = 128 + 15;
    private const int Killed = 128 + 9;

    public static string For(IReadOnlyList<Launch> launches)
    {
        var script = new StringBuilder("#!/bin/sh\ncase $SLURM_ARRAY_TASK_ID in\n");
        foreach (var (index, launch) in launches.Index())
        {
            string[] limit = launch.TimeLimit is { } seconds
                ? ["timeout", "-s", "KILL", seconds.ToString("0.###", CultureInfo.InvariantCulture)]
                : [];
            var words = string.Join(' ', limit.Append(launch.Program).Concat(launch.Arguments).Select(Quoted));
            script.Append(CultureInfo.InvariantCulture, $"{index}) cd {Quoted(launch.Folder.Path)} || exit 1; set -- {words} ;;\n");
        }

        // exec, so that the name of one of the shell's own commands (eval, say) is looked up as a program too.
        return script.Append($"""
            *) exit 1 ;;
            esac
            start=$(date +%s)
            (exec "$@") </dev/null >{RunFolder.StandardOutputName} 2>{RunFolder.StandardErrorName}
            code=$?
            echo "$code $(($(date +%s) - start))" >{RunFolder.ExitName}.part && mv {RunFolder.ExitName}.part {RunFolder.ExitName}

            """.ReplaceLineEndings("\n")).ToString();
    }

    /// <summary>How a task ended, from the file that the script leaves; null while there is none.</summary>
    public static Ending? EndingOf(Launch launch) => launch.Folder.Exit switch
    {
        null => null,
        (Killed, var seconds) when launch.TimeLimit is { } limit && seconds >= Math.Floor(limit) => Ending.TimedOut(limit),
        (Killed or Terminated, var seconds) => new Ending("the task was ended by a signal", seconds, IsLost: true),
        var (code, seconds) => Ending.Exited(code, seconds),
    };

    private static string Quoted(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
