"""Run a notebook in bubblewrap, where there is one that works, and say what is exposed."""

import functools
import os
import platform
import re
import shutil
import site
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from importlib import resources
from pathlib import Path
from typing import Any

from grading import workspace
from grading.limits import Limits

SYSTEM = ["/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64"]
SETTINGS = ["/etc/alternatives", "/etc/fonts", "/etc/ld.so.cache", "/etc/localtime"]
FOR_THE_NETWORK = [
    *(
        "/etc/resolv.conf",
        "/etc/hosts",
        "/etc/nsswitch.conf",
        "/etc/ssl/certs",
        "/etc/pki/tls/certs",
    ),
    *("/etc/pki/ca-trust", "/etc/pip.conf"),
]
CERTIFICATES = ("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "PIP_CERT")
PASSED_ON = re.compile(r"LANG|LC_\w+|TZ|LD_LIBRARY_PATH")
PASSED_ON_WITH_NETWORK = re.compile(rf"PIP_\w+|(?i:\w+_proxy)|{'|'.join(CERTIFICATES)}")
THREADS_FOR_A_PROCESS = 8
EXPOSED = (
    "Each notebook runs with your rights: it can read and change your files, among them the "
    "solutions, its classmates' work and the marks, and it can use the network."
)


@dataclass(frozen=True)
class Sandbox:
    """``absent`` says why there is none. ``secrets`` stay hidden even among the packages."""

    absent: str = ""
    network: bool = False
    secrets: Sequence[Path] = ()
    limits: Limits = field(default_factory=Limits)

    @classmethod
    def found(cls, **settings: Any) -> "Sandbox":
        program = shutil.which("bwrap")
        absent = _fault(program) if program else "bubblewrap, a program for Linux, is not installed"
        return cls(absent, **settings)

    def described(self) -> str:
        caps = f"{self.limits.memory:g} GB of memory and {self.limits.processes} processes"
        if self.absent:
            return (
                f"NO SANDBOX: {self.absent}.\n{EXPOSED} It is stopped if seen to pass {caps}. "
                "Grade in a virtual machine or a spare account that holds nothing of value."
            )
        reach = "no network"
        if self.network:
            reach = (
                "THE NETWORK, this computer's own services and your settings for pip and proxies"
            )
        text = (
            f"Each notebook runs in a sandbox, with its own folder, the installed programs, {reach}"
        )
        text += f", and at most {caps}."
        if not _counts_processes():
            text += " For root, or before Linux 5.14, a burst of processes can outrun that cap."
        return text

    def resource_limits(self) -> dict[str, int]:
        limits = self.limits.for_each_process()
        if not self.absent and _counts_processes():
            limits["RLIMIT_NPROC"] = THREADS_FOR_A_PROCESS * self.limits.processes
        return limits

    def variables(self) -> dict[str, str]:
        """The teacher's environment may hold passwords, so little of it is passed on."""
        if self.absent:
            return dict(os.environ)
        wanted = [PASSED_ON, *[PASSED_ON_WITH_NETWORK] * self.network]
        kept = {k: v for k, v in os.environ.items() if any(p.fullmatch(k) for p in wanted)}
        # With no network, pip should give up at once, and not after five tries.
        return (
            kept
            | {"PATH": "/usr/local/bin:/usr/bin:/bin"}
            | ({} if self.network else {"PIP_NO_INDEX": "1"})
        )

    def command(self, private: Path, writable: Sequence[Path] = ()) -> list[str]:
        """What to put before a command, so that it can change only these folders."""
        if self.absent:
            return []
        program = shutil.which("bwrap") or "bwrap"
        words: list[str | Path] = [program, "--unshare-all", "--unshare-user", "--cap-drop", "ALL"]
        words += ["--die-with-parent", "--new-session", *_newer_options(program)]
        words += ["--proc", "/proc", "--dev", "/dev"]
        # On the disk, since a folder in memory would get round the cap.
        for name, target in [("tmp", "/tmp"), ("shm", "/dev/shm")]:
            (private / name).mkdir()
            words += ["--bind", private / name, target]
        visible = list(dict.fromkeys(_installed()))
        for path in visible:
            words += ["--ro-bind-try", path, path]
        for secret in (path.resolve() for path in self.secrets if path.exists()):
            for shown in (path for path in visible if path.resolve() in secret.parents):
                place = shown / secret.relative_to(shown.resolve())
                cover = (
                    ["--tmpfs", place, "--remount-ro"]
                    if secret.is_dir()
                    else ["--ro-bind", os.devnull]
                )
                words += [*cover, place]
        for path in (private, *writable):
            words += ["--bind", path, path]
        if self.network:
            words += ["--share-net", *_for_the_network(private / "home")]
        for path in map(Path, ("/proc", "/dev", "/")):
            words += ["--remount-ro", path]
        # The kernel would take the sandbox's first process for a sign that its parent had died.
        words += ["--setenv", "HOME", private / "home", "--unsetenv", "JPY_PARENT_PID"]
        return [*map(str, words), "--chdir", str(private / "work"), "--"]


def _installed() -> Iterator[Path]:
    """Python and its packages. Of this repository, that is the library and its data alone."""
    yield from map(Path, SYSTEM + SETTINGS)
    for prefix in map(Path, (sys.base_prefix, sys.prefix)):
        for place in (prefix, prefix.resolve()):
            if str(place) != "/usr":
                yield from (place / part for part in ("bin", "lib", "lib64", "pyvenv.cfg"))
    yield from map(Path, site.getsitepackages())
    if site.ENABLE_USER_SITE:
        yield Path(site.getusersitepackages())
    for package in ("testcorr", "testcorr.data"):
        yield Path(str(resources.files(package) / "__init__.py")).parent


def _for_the_network(home: Path) -> Iterator[str | Path]:
    named = filter(None, map(os.environ.get, (*CERTIFICATES, "PIP_CONFIG_FILE")))
    for path in (*FOR_THE_NETWORK, *named):
        yield from ("--ro-bind-try", path, path)
    for name in (".config/pip/pip.conf", ".pip/pip.conf"):
        yield from ("--ro-bind-try", Path.home() / name, home / name)


@functools.cache
def _fault(program: str) -> str:
    """Why Python cannot run in the sandbox, or nothing if it can."""
    sandbox = Sandbox()
    with tempfile.TemporaryDirectory() as scratch:
        python, variables = workspace.make(Path(scratch), {}, sandbox.variables())
        test = "import zmq, importlib.util as u; assert u.find_spec('testcorr'), 'no testcorr'"
        try:
            command = [*sandbox.command(Path(scratch)), python, "-c", test]
            done = subprocess.run(
                command, env=variables, capture_output=True, text=True, timeout=120
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            return f"{program} is installed but cannot run here ({error!r:.200})"
    last = (done.stderr.strip().splitlines() or ["it gave no reason"])[-1]
    return f"{program} is installed but cannot run here ({last})" if done.returncode else ""


@functools.cache
def _newer_options(program: str) -> list[str]:
    usage = subprocess.run([program, "--help"], capture_output=True, text=True).stdout
    return [option for option in ["--disable-userns"] if option in usage]


def _counts_processes() -> bool:
    """Linux limits a sandbox's own processes from 5.14 on, and never those of root."""
    version = tuple(map(int, re.findall(r"\d+", platform.release())[:2]))
    return sys.platform == "linux" and os.getuid() != 0 and version >= (5, 14)
