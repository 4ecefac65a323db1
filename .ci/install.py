"""Installs packages into a virtual environment, which it creates: with uv if that works, or else with pip.

Usage: python .ci/install.py VENV ARGUMENT...

The arguments are those of `pip install`. This needs only the standard library.
"""

import ast
import os
import subprocess
import sys
import venv
from importlib.util import find_spec
from pathlib import Path

UV_VERSION = "0.13.15"
# Kept in the project's own environment, so that every other environment can use it too.
UV_FOLDER = Path(__file__).resolve().parents[1] / ".venv" / f"uv-{UV_VERSION}"
UV = UV_FOLDER / "bin" / "uv"
# uv reads none of pip's configuration. These are its names for the same things.
UV_SETTINGS = {
    "index-url": "UV_INDEX_URL",
    "cert": "SSL_CERT_FILE",
    "client-cert": "SSL_CLIENT_CERT",
    "proxy": "HTTPS_PROXY",
}


def say(text: str) -> None:
    sys.stderr.write(f"{text}\n")


def succeeds(*command: object, env: "dict[str, str] | None" = None) -> bool:
    try:
        return subprocess.run([str(word) for word in command], env=env).returncode == 0
    except OSError:
        return False


def add_pip(python: Path) -> None:
    if not succeeds(python, "-c", "import sys, importlib.util as u; sys.exit(not u.find_spec('pip'))"):
        say("Adding pip.")
        if subprocess.run([python, "-m", "ensurepip", "--default-pip"], stdout=subprocess.DEVNULL).returncode:
            sys.exit(
                "This Python has no pip and cannot add it. On Debian or Ubuntu: apt install python3-venv"
            )


def pip_settings(pip_python: Path) -> "dict[str, str]":
    """Return pip's configuration for `install`, from its files and the environment."""
    listed = subprocess.run([pip_python, "-m", "pip", "config", "list"], capture_output=True, text=True)
    pairs = [line.partition("=") for line in listed.stdout.splitlines()]
    return {
        key[len(section) :]: ast.literal_eval(value)
        for section in ("global.", "install.", ":env:.")
        for key, _, value in pairs
        if key.startswith(section)
    }


def install_with_uv(python: Path, arguments: "list[str]") -> bool:
    """Fetch uv if need be, and install with it. Return whether that worked."""
    # Adding pip to a new environment takes longer than all the rest, so this Python's own is preferred.
    pip_python = Path(sys.executable) if find_spec("pip") else python
    if pip_python == python:
        add_pip(python)
    settings = pip_settings(pip_python)
    if settings.get("no-index", "").lower() in ("1", "true", "yes", "on"):
        return False
    if not UV.exists():
        say(f"Fetching the installer, uv {UV_VERSION}.")
        fetch = ("install", "-qq", "--only-binary=:all:", "--no-compile", "--upgrade", "--target", UV_FOLDER)
        if not succeeds(pip_python, "-m", "pip", *fetch, f"uv=={UV_VERSION}"):
            return False
    passed_on = {name: settings[key] for key, name in UV_SETTINGS.items() if settings.get(key)}
    say("Downloading and installing the packages.")
    return succeeds(
        UV, "pip", "install", "-q", "--python", python, *arguments, env={**passed_on, **os.environ}
    )


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Callout needs Python 3.11 or later. Try: make PYTHON=python3.11")
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    folder, *arguments = sys.argv[1:]
    python = Path(folder, "bin", "python").absolute()
    if not python.exists():
        venv.create(folder, symlinks=True)
    if install_with_uv(python, arguments):
        return
    say("uv could not be used, so pip is installing the packages. That takes a minute or two.")
    add_pip(python)
    if not succeeds(python, "-m", "pip", "install", "-q", *arguments):
        sys.exit("The packages could not be installed. Check the network and pip's settings, then try again.")


if __name__ == "__main__":
    main()
