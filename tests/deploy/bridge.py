"""Puts an emulated Pico on a local TCP port, so that the real mpremote can talk to it."""

import socket
import subprocess
import sys
import tempfile


def through_port(pico, *command):
    """Run `python -m COMMAND`, with "PORT" in it standing for the Pico's, to its end."""
    with (
        socket.create_server(("127.0.0.1", 0)) as server,
        tempfile.TemporaryFile("w+") as out,
        tempfile.TemporaryFile("w+") as err,
    ):
        server.setblocking(False)
        url = f"socket://127.0.0.1:{server.getsockname()[1]}"
        words = [url if word == "PORT" else str(word) for word in command]
        process = subprocess.Popen(
            [sys.executable, "-m", *words],
            stdin=subprocess.DEVNULL,
            stdout=out,
            stderr=err,
        )
        link = None

        def relay():
            """Whether anything happened. The emulator's patience is for each wait, not for all."""
            nonlocal link
            output = pico.take_output()
            try:
                if link is None:
                    link = server.accept()[0]
                    link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    link.setblocking(False)
                link.sendall(output)
                pico.send(link.recv(4096))
            except OSError:  # nothing to read yet, or the link is closed
                pass
            return bool(output) or process.poll() is not None

        try:
            while process.poll() is None:
                pico.run_until(relay)
        finally:
            process.kill()
            process.wait()
            if link:
                link.close()
        out.seek(0)
        err.seek(0)
        return subprocess.CompletedProcess(words, process.returncode, out.read(), err.read())
