"""Freezes the program into dist/rtpdesk, then wraps it in this platform's installers.

With --frozen-only it stops after the first step.
"""

import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from assets import make_assets

from rtpdesk.system import QT_LIBRARIES, X11_LIBRARIES
from rtpdesk.version import VERSION

ROOT = Path(__file__).resolve().parent.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
ASSETS, FROZEN = BUILD / "assets", DIST / "rtpdesk"

DESKTOP_ENTRY = """[Desktop Entry]
Type=Application
Name=rtpdesk
Comment=Design electricity prices and service contracts
Exec=rtpdesk %f
Icon=rtpdesk
Categories=Office;Finance;
MimeType=application/x-rtpdesk;
"""
FILE_TYPE = """<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-rtpdesk">
    <comment>rtpdesk project</comment>
    <icon name="rtpdesk"/>
    <sub-class-of type="application/zip"/>
    <glob pattern="*.rtpdesk"/>
  </mime-type>
</mime-info>
"""


def run(*command: str | Path) -> None:
    if shutil.which(command[0]) is None or subprocess.call(command, cwd=ROOT):
        sys.exit(f"{command[0]} is not installed, or failed.")


def freeze() -> None:
    make_assets(ASSETS)
    run(sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", ROOT / "packaging" / "rtpdesk.spec")
    if sys.platform == "linux":
        # Not every library: stripping breaks those that their wheels have patched.
        large = ("libpython*.so*", "libllvmlite.so", "lib-dynload/*.so")
        run(
            "strip",
            "--strip-unneeded",
            *(path for name in large for path in FROZEN.rglob(name) if not path.is_symlink()),
        )


def debian() -> None:
    tree, architecture = BUILD / "deb", subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    shutil.rmtree(tree, ignore_errors=True)
    shutil.copytree(FROZEN, tree / "opt/rtpdesk", symlinks=True)
    needs = [f"libc6 (>= {platform.libc_ver()[1]})", *(QT_LIBRARIES | X11_LIBRARIES).values(), "fonts-dejavu-core"]
    size = sum(each.lstat().st_size for each in tree.rglob("*")) // 1024
    control = {
        "Package": "rtpdesk",
        "Version": VERSION,
        "Architecture": architecture,
        "Maintainer": "The rtpdesk project",
    }
    control |= {"Depends": ", ".join(needs), "Installed-Size": str(size), "Section": "science", "Priority": "optional"}
    control["Description"] = "Design electricity prices and service contracts"
    for name, content in {
        "DEBIAN/control": "".join(f"{key}: {value}\n" for key, value in control.items()).encode(),
        "usr/share/applications/rtpdesk.desktop": DESKTOP_ENTRY.encode(),
        "usr/share/mime/packages/rtpdesk.xml": FILE_TYPE.encode(),
        "usr/share/icons/hicolor/256x256/apps/rtpdesk.png": (ASSETS / "rtpdesk.png").read_bytes(),
    }.items():
        (tree / name).parent.mkdir(parents=True, exist_ok=True)
        (tree / name).write_bytes(content)
    (tree / "usr/bin").mkdir()
    (tree / "usr/bin/rtpdesk").symlink_to("/opt/rtpdesk/rtpdesk")
    run("chmod", "-R", "u=rwX,go=rX", tree)
    run(
        "dpkg-deb", "--root-owner-group", "-Zxz", "-z4", "--build", tree, DIST / f"rtpdesk_{VERSION}_{architecture}.deb"
    )


def linux() -> None:
    with tarfile.open(
        DIST / f"rtpdesk-{VERSION}-linux-{platform.machine()}.tar.gz", "w:gz", compresslevel=9
    ) as archive:
        archive.add(FROZEN, "rtpdesk")
    if shutil.which("dpkg-deb"):
        debian()


def windows(source: Path = FROZEN) -> None:
    names = {
        "VERSION": VERSION,
        "SOURCE": source / "*",
        "ICON": ASSETS / "rtpdesk.ico",
        "OUTPUT": DIST / f"rtpdesk-{VERSION}-setup.exe",
    }
    run(
        "makensis",
        "-V2",
        "-WX",
        *(f"-D{key}={value}" for key, value in names.items()),
        ROOT / "packaging" / "rtpdesk.nsi",
    )


def macos() -> None:
    shutil.rmtree(tree := BUILD / "dmg", ignore_errors=True)
    shutil.copytree(DIST / "rtpdesk.app", tree / "rtpdesk.app", symlinks=True)
    (tree / "Applications").symlink_to("/Applications")
    run(
        "hdiutil",
        "create",
        "-ov",
        "-volname",
        "rtpdesk",
        "-srcfolder",
        tree,
        DIST / f"rtpdesk-{VERSION}-{platform.machine()}.dmg",
    )


if __name__ == "__main__":
    freeze()
    if "--frozen-only" not in sys.argv:
        windows() if sys.platform == "win32" else macos() if sys.platform == "darwin" else linux()
    print(f"Built in {DIST}")
