"""Puts an emulated Pico on a local TCP port, so that the real mpremote can talk to it."""

import socket
import subprocess
import sys
import tempfile


def through_port(pico, *command, cwd=None, cut_on=None):
    """Run `python -m COMMAND`, with "PORT" in it standing for the Pico's, and return the result.

    The cable is pulled as the bytes `cut_on` are on their way to the board.
    """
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
            cwd=cwd,
            stdin=subprocess.DEVNULL,
            stdout=out,
            stderr=err,
        )
        link, sent = None, bytearray()

        def relay():
            nonlocal link
            output = pico.take_output()
            try:
                if link is None:
                    link = server.accept()[0]
                    link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    link.setblocking(False)
                link.sendall(output)
                data = link.recv(4096)
                pico.send(data)
                sent.extend(data)
                if cut_on and cut_on in sent:
                    link.close()
            except OSError:  # nothing to read yet, or the link is closed
                pass
            return process.poll() is not None

        try:
            pico.run_until(relay)
        finally:
            process.kill()
            process.wait()
            if link:
                link.close()
        out.seek(0)
        err.seek(0)
        return subprocess.CompletedProcess(words, process.returncode, out.read(), err.read())
