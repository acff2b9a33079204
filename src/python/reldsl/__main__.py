"""`python -m reldsl`, and the `reldsl` command of a wheel that carries the program."""
import os
import signal
import subprocess
import sys

from ._errors import ProgramError
from ._program import find_program, own_program


def main() -> int:
    try:
        # RELDSL or the PATH may name this very command.
        program = own_program() or find_program()
    except ProgramError as missing:
        print(missing, file=sys.stderr)
        return 2
    command = [program, *sys.argv[1:]]
    if os.name != "nt":
        os.execv(program, command)

    # Windows cannot replace a process. Ctrl-C reaches the program too, which then prints what it has.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main())
