"""Running an Aigu other than the checkout's."""

import subprocess

BARE, ACCENTED = "Il a deja ete a la fenetre. ", "Il a déjà été à la fenêtre. "


def output_of(*command, stdin="", status=0):
    done = subprocess.run(command, input=stdin.encode(), capture_output=True)
    said = (done.stdout + done.stderr).decode(errors="replace")
    assert done.returncode == status, said
    assert "Traceback" not in said, said
    return done.stdout.decode()
