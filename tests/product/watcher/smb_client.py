"""An SMB client for the tests of a share. It runs one command a line, and answers each."""

import sys
from typing import BinaryIO

import smbclient

PORT: int = int(sys.argv[1])
HOST: str = "127.0.0.1"


def remote(path: str) -> str:
    return f"//{HOST}/buying/{path}".replace("/", "\\")


def run(words: list[str], held: dict[str, BinaryIO]) -> str:
    match words:
        case ["open", path, mode]:
            # As Excel does, it lets others read and nothing more.
            held[path] = smbclient.open_file(remote(path), mode, buffering=0, share_access="r", port=PORT)
        case ["write", path, data]:
            held[path].write(bytes.fromhex(data))
        case ["reserve", path, length]:
            held[path].truncate(int(length))
        case ["read", path]:
            return held[path].read().hex()
        case ["close", path]:
            held.pop(path).close()
        case ["rename", path, new_path]:
            smbclient.rename(remote(path), remote(new_path), port=PORT)
        case ["delete", path]:
            smbclient.remove(remote(path), port=PORT)
        case ["list", path]:
            return " ".join(sorted(smbclient.listdir(remote(path), port=PORT)))
        case _:
            raise ValueError(words)
    return ""


def main() -> None:
    smbclient.register_session(HOST, username=sys.argv[2], password=sys.argv[3], port=PORT)
    held: dict[str, BinaryIO] = {}
    for line in sys.stdin:
        print("done", run(line.rstrip("\n").split("|"), held), flush=True)


main()
